// How a model's layers are named and drawn in this view.

import type { Layer } from "#kakari/document.ts";
import type { DrawOptions, Row } from "#kakari/draw/scene.ts";
import type { Stage } from "#kakari/model.ts";

const TITLES: Partial<Record<Layer, string>> = {
  upos: "Tags",
  xpos: "Fine tags",
  label: "Labels",
  feats: "Features",
  lemma: "Lemmas",
  tree: "Tree",
  entities: "Entities",
  chunks: "Chunks",
};

export const titleOf = (layer: Layer) => TITLES[layer] ?? layer.replace("misc:", "");

const isSpans = (layer: Layer) => layer === "entities" || layer === "chunks";

/** Each layer but the words, once, with the tree last. */
export function layersOf(stages: readonly Stage[]): Layer[] {
  const order = (layer: Layer) => (layer === "tree" ? 2 : isSpans(layer) ? 1 : 0);
  const layers = new Set(stages.map(({ layer }) => layer));
  return [...layers].filter((layer) => layer !== "words").sort((a, b) => order(a) - order(b));
}

/** The layers that are chosen among alternatives, the one most looked at first. */
export function decidedLayers(stages: readonly Stage[]): Layer[] {
  const first = [mainTags(stages), "tree"];
  const layers = layersOf(stages).filter((layer) => layer !== "lemma");
  return layers.sort((a, b) => Number(first.includes(b)) - Number(first.includes(a)));
}

function mainTags(stages: readonly Stage[]): Layer | undefined {
  const tags = layersOf(stages).filter((layer) => !isSpans(layer) && layer !== "tree" && layer !== "lemma");
  return tags.includes("upos") ? "upos" : tags[0];
}

/** The switch that shows a layer. A model's main tags are `tags`, so that a link suits any model. */
export const switchOf = (layer: Layer, stages: readonly Stage[]) =>
  layer === mainTags(stages) ? "tags" : layer;

export function drawOptions(
  stages: readonly Stage[],
  shown: Set<string>,
  tree: DrawOptions["tree"],
): DrawOptions {
  const visible = layersOf(stages).filter((layer) => shown.has(switchOf(layer, stages)));
  const rows = visible.filter((layer) => !isSpans(layer) && layer !== "tree") as Row[];
  // A parser alone is given its tags, and a column tagger's spans are drawn whatever they are called.
  const has = (layer: Layer) => stages.some((stage) => stage.layer === layer);
  return {
    tree,
    rows: mainTags(stages) ? rows : ["upos", ...rows],
    entities: shown.has("entities") || !has("entities"),
    chunks: shown.has("chunks") || !has("chunks"),
  };
}

export function percent(probability: number): string {
  if (probability > 0.999) return ">99.9%";
  return probability < 0.001 ? "<0.1%" : `${(100 * probability).toFixed(1)}%`;
}
