import type { Layer, Pin } from "#kakari/document.ts";

export type PinValues = Omit<Pin, "sentence" | "token">;

/** The pins of one sentence. */
export const pinsIn = (pins: readonly Pin[], index: number) =>
  pins.filter(({ sentence = 0 }) => sentence === index);

/** Whether a word is pinned in a layer. `pins` are those of its sentence. */
export function isPinned(pins: readonly Pin[], token: number, layer: Layer): boolean {
  const pin = pins.find((pin) => pin.token === token);
  return (layer === "tree" ? (pin?.head ?? pin?.deprel) : pin?.[layer as keyof Pin]) !== undefined;
}

/** What pins an answer in a layer. With no answer, what unpins it. */
export function pinValues(layer: Layer, answer?: { label?: string; head?: number }): PinValues {
  return layer === "tree"
    ? { head: answer?.head, deprel: answer?.label || undefined }
    : { [layer]: answer?.label };
}
