/** `1,200`. */
export const count = (value: number) => value.toLocaleString("en");

/** `1 word`, `1,200 words`. */
export const counted = (value: number, noun: string) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
