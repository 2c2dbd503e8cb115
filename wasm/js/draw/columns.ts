// Gives each word a column wide enough for all that stands in it. No two columns overlap, so no labels do.

import { SIZE, widthOf } from "./markup.ts";
import { type Row, type Scene, type Stretch, valueIn } from "./scene.ts";

const GAP = 10;

export const isNote = (row: Row) => row === "lemma" || row === "feats";
export const chipWidth = (label: string) => widthOf(label, SIZE.tag) + 10;

/** The least distance from the centre of one word to the centre of a later one. */
export interface Distance {
  first: number;
  last: number;
  least: number;
}

/** What a tree asks of the columns, and how it is drawn once they are placed. */
export interface TreePlan {
  height: number;
  widths: number[];
  distances: Distance[];
  /** `x` gives a word's centre, and `forward` is -1 where the words run from right to left. */
  draw(x: (word: number) => number, forward: number): string;
}

export interface Columns {
  width: number;
  centre(word: number): number;
  widthAt(word: number): number;
}

export function naturalWidths({ words, rows }: Scene): number[] {
  return words.map((word) => {
    const inRow = (row: Row) => {
      const value = valueIn(word, row) ?? "";
      return isNote(row) ? widthOf(value, SIZE.note) : chipWidth(value);
    };
    return Math.max(widthOf(word.form, SIZE.word), 14, ...rows.map(inRow));
  });
}

/** Places the words from `from` up to `to`, which is one line of the drawing. */
export function place(
  natural: number[],
  from: number,
  to: number,
  spans: Stretch[],
  tree?: TreePlan,
): Columns {
  const widths = natural.slice(from, to).map((width, index) => Math.max(width, tree?.widths[index] ?? 0));
  const widthAt = (word: number) => widths[word - from] ?? 0;
  for (const { label, first, last } of spans) {
    const room = widths.slice(first - from, last - from + 1).reduce((sum, width) => sum + width + GAP, -GAP);
    const extra = Math.max(0, chipWidth(label) - room) / (last - first + 1);
    for (let word = first; word <= last; word++) widths[word - from] = widthAt(word) + extra;
  }
  const ending = widths.map((): Distance[] => []);
  for (const distance of tree?.distances ?? []) ending[distance.last]?.push(distance);
  const centres: number[] = [];
  let edge = -GAP;
  widths.forEach((width, index) => {
    const bounds = ending[index]?.map(({ first, least }) => (centres[first] ?? 0) + least) ?? [];
    const centre = bounds.reduce((a, b) => Math.max(a, b), edge + GAP + width / 2);
    centres.push(centre);
    edge = centre + width / 2;
  });
  return { width: Math.max(0, edge), centre: (word) => centres[word - from] ?? 0, widthAt };
}

/** The first word of each line. */
export function lineStarts(natural: number[], limit = Number.POSITIVE_INFINITY): number[] {
  const starts = [0];
  let used = 0;
  natural.forEach((width, word) => {
    if (used > 0 && used + width > limit) {
      starts.push(word);
      used = 0;
    }
    used += width + GAP;
  });
  return starts;
}
