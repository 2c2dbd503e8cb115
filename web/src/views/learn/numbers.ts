// Numbers and lists as a lesson writes them.

import type { Grid } from "./lesson.ts";

/** For TeX: at most so many decimals, and no minus sign on a zero. */
export function tex(value: number, decimals = 1): string {
  return String(Number(value.toFixed(decimals)) + 0);
}

/** For a drawing or a caption, with a true minus sign. */
export const num = (value: number, decimals = 1) => tex(value, decimals).replace("-", "−");

export const signed = (value: number, decimals = 1) =>
  (Number(tex(value, decimals)) > 0 ? "+" : "") + num(value, decimals);

/** A probability, always of one width. */
export const share = (value: number) => Math.abs(value).toFixed(2);

/** For TeX: terms added up, as in `3 - 1 + 2`. */
export const sum = (terms: readonly number[], decimals = 1) =>
  terms
    .map((term) => tex(term, decimals))
    .join(" + ")
    .replaceAll("+ -", "- ");

/** For TeX: one of the lesson's own labels. */
export const tag = (label: string) => `\\textsf{${label.replace(/[^A-Za-z\d -]/g, "")}}`;

/** For TeX: the result of a step. */
export const result = (value: string) => `\\boxed{${value}}`;

export const quote = (word: string) => `“${word}”`;

export const listed = (items: readonly string[]) => new Intl.ListFormat("en-GB").format(items);

/** An item that a trace is known to hold. */
export function at<Item>(items: readonly Item[], index: number): Item {
  const item = items.at(index);
  if (item === undefined) throw new RangeError(`the trace has no item ${index}`);
  return item;
}

export const cell = <Item>(rows: readonly (readonly Item[])[], row: number, column: number) =>
  at(at(rows, row), column);

export const range = (length: number) => Array.from({ length }, (_, index) => index);

export const zeros = (rows: number, columns: number): Grid =>
  range(rows).map(() => range(columns).map(() => 0));

export const withCell = (grid: Grid, row: number, column: number, value: number): Grid =>
  grid.with(row, at(grid, row).with(column, value));
