// The view's state, all of which is in the link, and the analysis that follows from it.

import { computed, signal } from "@preact/signals";
import type { Layer, Pin } from "#kakari/document.ts";
import type { DrawOptions } from "#kakari/draw/scene.ts";
import { languageOf } from "#kakari/language.ts";
import { route, setParams } from "../../shell/route.ts";
import { connect } from "../../worker/client.ts";
import { EXAMPLES } from "./examples.ts";
import { type PinValues, pinsIn } from "./pins.ts";
import type { Analysis, Query, Rank } from "./service.ts";

export const service = connect<typeof import("./service.ts")>("analyze").call;

const param = (name: string) => computed(() => route.value.params.get(name) ?? undefined);
const params = {
  text: param("text"),
  long: param("long"),
  model: param("model"),
  pins: param("pins"),
  rank: param("rank"),
  tree: param("tree"),
  show: param("show"),
};

/** Browsers cut off or refuse much longer links. */
const LONGEST_IN_LINK = 100_000;
const longText = signal("");

export const fitsInLink = computed(() => params.long.value === undefined);

export const text = computed(() => {
  if (!fitsInLink.value) return longText.value;
  return params.text.value ?? EXAMPLES[params.model.value === "ja" ? "ja" : "en"][0].text;
});

/** The chosen model or, until one is chosen, the one for the text's language. */
export const modelId = computed(() => params.model.value ?? languageOf(text.value));

/** A damaged link loses its pins, and nothing else. */
export const pins = computed((): Pin[] => {
  try {
    const parsed: unknown = JSON.parse(params.pins.value ?? "[]");
    return Array.isArray(parsed) ? parsed.filter((pin) => Number.isInteger(pin?.token)) : [];
  } catch {
    return [];
  }
});

export const rank = computed((): Rank | undefined => {
  const [, sentence, layer, place] = /^(\d+)\.(.+)\.(\d+)$/.exec(params.rank.value ?? "") ?? [];
  return layer ? { sentence: Number(sentence), layer: layer as Layer, place: Number(place) } : undefined;
});

export const tree = computed((): NonNullable<DrawOptions["tree"]> => {
  const name = params.tree.value;
  return name === "top-down" || name === "none" ? name : "arcs";
});

/** The layers that are drawn, besides the tree. */
export const shown = computed(() => new Set((params.show.value ?? "tags,entities").split(",")));

export function toggleShown(name: string): void {
  const names = new Set(shown.value);
  if (!names.delete(name)) names.add(name);
  setParams({ show: [...names].filter(Boolean).join(",") });
}

const encodePins = (pins: Pin[]) => (pins.length > 0 ? JSON.stringify(pins) : undefined);

/** Pins survive an edit that comes after their sentence. */
export function setText(next: string): void {
  const untouched = ({ sentence = 0 }: Pin) => {
    const end = analysis.value?.doc.sentences[sentence]?.end;
    return end !== undefined && next.startsWith(text.value.slice(0, end));
  };
  const kept = encodePins(pins.value.filter(untouched));
  const long = next.length > LONGEST_IN_LINK;
  longText.value = long ? next : "";
  setParams({ text: long ? undefined : next, long: long ? 1 : undefined, pins: kept, rank: undefined });
}

export function setModel(id: string): void {
  const isExample = Object.values(EXAMPLES).some((all) => all.some((example) => example.text === text.value));
  const swapExample = isExample && id in EXAMPLES ? { text: undefined } : {};
  setParams({ model: id, pins: undefined, rank: undefined, ...swapExample });
}

export function setRank(next: Rank | undefined): void {
  setParams({ rank: next && `${next.sentence}.${next.layer}.${next.place}` });
}

/** Pins values of one word; an undefined value unpins. */
export function pin(sentence: number, token: number, values: PinValues): void {
  const isHere = (pin: Pin) => (pin.sentence ?? 0) === sentence && pin.token === token;
  const merged: Pin = { ...pins.value.find(isHere), sentence, token, ...values };
  const holdsAny = Object.values(merged).filter((value) => value !== undefined).length > 2;
  const others = pins.value.filter((pin) => !isHere(pin));
  setParams({ pins: encodePins(holdsAny ? [...others, merged] : others), rank: undefined });
}

export const pinsOf = (index: number) => pinsIn(pins.value, index);

export const analysis = signal<Analysis | undefined>(undefined);
export const failure = signal<unknown>(undefined);
export const busy = signal(false);

export const query = computed(
  (): Query => ({ model: modelId.value, text: text.value, pins: pins.value, rank: rank.value }),
);

/** Brings the analysis up to date. While the worker is busy, only the latest change waits for it. */
export async function refresh(): Promise<void> {
  if (busy.peek()) return;
  busy.value = true;
  for (let asked: Query | undefined; asked !== query.peek() && route.peek().view === "analyze"; ) {
    asked = query.peek();
    try {
      analysis.value = await service.analyze(asked);
      failure.value = undefined;
    } catch (error) {
      analysis.value = undefined;
      failure.value = error;
    }
  }
  busy.value = false;
}
