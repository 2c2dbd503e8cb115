// The core's traces. Where one needs data to train on, it gets the English sample.

import * as engine from "#kakari/generated/kakari.js";
import sample from "../../samples/english.conllu?raw";

export {
  aStar,
  edmonds,
  eisner,
  forwardBackward,
  history,
  losses,
  nonLocal,
  perceptron,
  readTagged,
  readUnlabelled,
  svm,
  viterbi,
  vote,
} from "#kakari/generated/kakari.js";

export const scoreTags = (text: string, labels: string[]) => engine.scoreTags(sample, text, labels);
export const scoreArcs = (text: string) => engine.scoreArcs(sample, text);
export const scoreNames = (text: string) => engine.scoreNames(sample, text);
export const committee = (text: string) => engine.committee(sample, text);
export const semiSupervised = (input: engine.SemiInput) => engine.semiSupervised(sample, input);
