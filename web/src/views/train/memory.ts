// Whether a job will fit in a tab, judged before it starts. docs/train-in-browser.md lists the costs beside measurements.

import { KakariError } from "#kakari/error.ts";
import type { CorpusTarget } from "#kakari/generated/kakari.js";
import { count } from "../../ui/counting.ts";
import { bytes } from "./format.ts";

const MB = 2 ** 20;
/** WebAssembly addresses 4 GB, and a growing table needs room for its old copy too. */
const MOST = 3072 * MB;

/** `perWord` allows for this many labels, as many as a chunker has. */
const USUAL_LABELS = 24;

interface Cost {
  fixed: number;
  perWord: number;
  /** For each word and each label past the usual ones. */
  perLabel?: number;
  /** The most that those labels can add, for a learner that limits its weights. */
  labelsAtMost?: number;
}

const READING: Cost = { fixed: 16 * MB, perWord: 600 };
const PARSER: Cost = { fixed: 100 * MB, perWord: 2000 };
const TAGGER: Cost = { fixed: 100 * MB, perWord: 1400, perLabel: 16, labelsAtMost: 480 * MB };
const LOOKAHEAD: Cost = { fixed: 100 * MB, perWord: 1400, perLabel: 64 };
const OTHER_TAGGERS: Record<string, Cost> = {
  lookahead: LOOKAHEAD,
  "easy-first": LOOKAHEAD,
  svm: { fixed: 100 * MB, perWord: 2500, perLabel: 250 },
  vote: { fixed: 150 * MB, perWord: 4000, perLabel: 500 },
};

/** Half of the device's memory, where the browser tells it. */
export function available(): number {
  const { deviceMemory = 8 } = navigator as { deviceMemory?: number };
  return Math.min(MOST, deviceMemory * 512 * MB);
}

/** Why so many words will not fit, if they will not. */
function refusal(cost: Cost, words: number, labels = 0): KakariError | undefined {
  const { fixed, perWord, perLabel = 0, labelsAtMost = Number.POSITIVE_INFINITY } = cost;
  const forLabels = perLabel * Math.max(0, labels - USUAL_LABELS);
  const needed = fixed + perWord * words + Math.min(forLabels * words, labelsAtMost);
  if (needed <= available()) return undefined;
  const room = available() - fixed;
  const fitting = Math.max(0, room / (perWord + forLabels), (room - labelsAtMost) / perWord);
  return new KakariError(
    "LIMIT",
    `${count(words)} words${forLabels > 0 ? ` with ${count(labels)} labels` : ""} need about ${bytes(needed)} of memory, ` +
      `and this tab can have ${bytes(available())}. ` +
      `About ${count(Math.floor(fitting / 1000) * 1000)} words would fit; the kakari command can take more`,
  );
}

/** Words that cannot even be read are refused with the figures for training, which is what they are for. */
export const refusalToRead = (words: number) => refusal(READING, words) && refusal(TAGGER, words);

export function refusalToTrain({ layer, scheme, labels }: CorpusTarget, learner: string, words: number) {
  if (layer === "tree") return refusal(PARSER, words);
  // For spans, `labels` lists their types, each of which has a label that begins it and one that goes on.
  return refusal(OTHER_TAGGERS[learner] ?? TAGGER, words, scheme ? 2 * labels.length + 1 : labels.length);
}
