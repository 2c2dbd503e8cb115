// The values that a sheet can hold.

import type { Sheet } from "./lesson.ts";

export const limitsOf = (sheet: Sheet, column: number) => sheet.limits?.(column) ?? [-20, 20];

/** The nearest value that a sheet can hold. */
export function fitted(value: number, sheet: Sheet, column: number): number {
  const [least, greatest] = limitsOf(sheet, column);
  return Math.round(10 * Math.max(least, Math.min(greatest, value))) / 10;
}
