// Where a word holds its label for each layer.

import type { Word } from "#kakari/document.ts";
import { type Row, valueIn } from "#kakari/draw/scene.ts";

const SPAN_ROWS: Record<string, Row> = { entities: "misc:NE", chunks: "misc:Chunk" };

/** The row of a drawing that shows a layer's labels. A tree is drawn over its tags. */
export const rowOf = (layer: string): Row =>
  layer === "tree" ? "upos" : (SPAN_ROWS[layer] ?? (layer as Row));

/** A word's label in a layer; in the tree, its relation. */
export function labelIn(word: Word, layer: string): string {
  if (layer === "tree") return word.deprel ?? "";
  return valueIn(word, rowOf(layer)) ?? (layer in SPAN_ROWS ? "O" : "");
}
