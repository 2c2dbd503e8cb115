import type { Label } from "../data/schema.ts";

/** The style that gives an element a label's colour. */
export const tint = (label: Label | undefined) => ({ "--label": label?.colour });
