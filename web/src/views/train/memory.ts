// Whether a job will fit in a tab, judged before it starts. docs/train-in-browser.md lists the costs beside measurements.

import { KakariError } from "#kakari/error.ts";
import { count } from "../../ui/counting.ts";
import { bytes } from "./format.ts";
import type { Task } from "./recipe.ts";

const MB = 2 ** 20;
/** WebAssembly addresses 4 GB, and a growing table needs room for its old copy too. */
const MOST = 3072 * MB;

/** What a job holds whatever its size, and for each word. */
const COSTS: Record<string, [fixed: number, perWord: number]> = {
  reading: [16 * MB, 600],
  tag: [100 * MB, 1400],
  "tag svm": [100 * MB, 2500],
  "tag vote": [150 * MB, 4000],
  parse: [100 * MB, 2000],
};

/** Half of the device's memory, where the browser tells it. */
export function available(): number {
  const { deviceMemory = 8 } = navigator as { deviceMemory?: number };
  return Math.min(MOST, deviceMemory * 512 * MB);
}

export type Work = "reading" | { task: Task; learner: string };

function costOf(work: Work): [number, number] {
  const names = work === "reading" ? [work] : [`${work.task} ${work.learner}`, work.task];
  return names.map((name) => COSTS[name]).find(Boolean) ?? [0, 0];
}

export function needed(work: Work, words: number): number {
  const [fixed, perWord] = costOf(work);
  return fixed + perWord * words;
}

/** Why so many words will not fit, if they will not. */
export function refusal(work: Work, words: number): KakariError | undefined {
  if (needed(work, words) <= available()) return undefined;
  const [fixed, perWord] = costOf(work === "reading" ? { task: "tag", learner: "perceptron" } : work);
  const fitting = Math.max(0, Math.floor((available() - fixed) / perWord / 1000) * 1000);
  return new KakariError(
    "LIMIT",
    `${count(words)} words need about ${bytes(fixed + perWord * words)} of memory, and this tab can have ${bytes(available())}. ` +
      `About ${count(fitting)} words would fit; the kakari command can take more`,
  );
}
