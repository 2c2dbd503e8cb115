// The Analyze view's work, in its worker.

import type { Doc, Layer, Pin, Sentence } from "#kakari/document.ts";
import { KakariError } from "#kakari/error.ts";
import { read, write } from "#kakari/files.ts";
import type { Alternative, Evidence } from "#kakari/generated/kakari.js";
import { languageOf } from "#kakari/language.ts";
import { type Choice, Model, type Stage } from "#kakari/model.ts";
import { model as modelOf } from "../../worker/host.ts";
import { pinsIn, pinValues } from "./pins.ts";

const ALTERNATIVES = 20;

/** One sentence shown as the `place`th best analysis of a layer, counted from 0. */
export interface Rank {
  sentence: number;
  layer: Layer;
  place: number;
}

export interface Query {
  model: string;
  text: string;
  pins: Pin[];
  rank: Rank | undefined;
}

/** What pins or a rank did to a sentence. */
export interface Revision {
  /** The sentence as the model would have it by itself. */
  original: Sentence;
  /** The score and probability of each of the best analyses, if the sentence is the ranked one. */
  alternatives?: Omit<Alternative, "answers">[];
  /** Why the pins or the rank could not be honoured. */
  problem?: string;
}

export interface Analysis {
  query: Query;
  doc: Doc;
  stages: readonly Stage[];
  card: Model["card"];
  /** Whether a shipped model supplied what this one reads. */
  assisted: boolean;
  revisions: Map<number, Revision>;
  milliseconds: number;
}

let plain: Pick<Analysis, "query" | "doc" | "assisted" | "milliseconds"> | undefined;

/** Words, and the tags that a user's model reads but does not predict, from the shipped model of the language. */
async function prepare(model: Model, text: string): Promise<Doc | undefined> {
  const own = new Set<string>(["word", "words", ...model.layers]);
  const missing = model.stages.flatMap(({ reads }) => reads).filter((layer) => !own.has(layer));
  const language = languageOf(text);
  if (missing.length === 0 && (language === "en" || model.layers.includes("words"))) return undefined;
  const helper = await modelOf(language);
  // In the CoNLL files, the column after the word holds the language's own part of speech.
  const layers = missing.map((layer) => (layer === "col1" ? "xpos" : layer) as Layer);
  if (!layers.every((layer) => helper.layers.includes(layer))) return undefined;
  const doc = helper.analyze(text, { layers });
  if (missing.includes("col1")) {
    for (const token of doc.sentences.flatMap(({ tokens }) => tokens)) token.columns = [token.xpos ?? ""];
  }
  return doc;
}

export async function analyze(query: Query): Promise<Analysis> {
  const model = await modelOf(query.model);
  if (plain?.query.model !== query.model || plain.query.text !== query.text) {
    const prepared = await prepare(model, query.text);
    const start = performance.now();
    const doc = model.analyze(prepared ?? query.text);
    plain = { query, doc, assisted: prepared !== undefined, milliseconds: performance.now() - start };
  }
  const revisions = new Map<number, Revision>();
  const sentences = plain.doc.sentences.map((original, index) => {
    const pins = pinsIn(query.pins, index).map((pin) => ({ ...pin, sentence: 0 }));
    const rank = query.rank?.sentence === index ? query.rank : undefined;
    if (pins.length === 0 && !rank) return original;
    const revision: Revision = { original };
    revisions.set(index, revision);
    const decode = (pins: Pin[]) =>
      model.analyze({ text: query.text, sentences: [original] }, { pins }).sentences[0] as Sentence;
    let sentence = original;
    revision.problem = refusal(() => {
      sentence = decode(pins);
      if (!rank) return;
      const best = model.nbest(sentence, rank.layer, ALTERNATIVES, { pins });
      revision.alternatives = best.map(({ score, probability }) => ({ score, probability }));
      const answers = best[Math.min(rank.place, best.length - 1)]?.answers ?? [];
      const held = answers.map((answer, token) => ({ token, ...pinValues(rank.layer, answer) }));
      sentence = decode([...pins, ...held]);
    });
    return sentence;
  });
  return {
    ...plain,
    query,
    doc: { ...plain.doc, sentences },
    stages: model.stages,
    card: model.card,
    revisions,
  };
}

/** Runs work that the model may refuse, and returns its reason if it does. */
function refusal(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof KakariError && error.code !== "CRASHED") return error.message;
    throw error;
  }
}

/** Why one word got its answer in one layer. A model may be unable to give either list. */
export interface Insight {
  choices?: Choice[];
  evidence?: Evidence[];
}

/** `pins` are those of this sentence. */
export async function inspect(id: string, sentence: Sentence, pins: Pin[], layer: Layer, token: number) {
  const model = await modelOf(id);
  // The word's own pin would make its answer certain, and hide what the model thinks.
  const others = pins.filter((pin) => pin.token !== token);
  const insight: Insight = {};
  refusal(() => {
    insight.choices = model.probabilities(sentence, layer, { pins: others })[token];
  });
  refusal(() => {
    insight.evidence = model.explain(sentence, layer, token);
  });
  return insight;
}

export function toConllu(doc: Doc): string {
  return write(doc, "conllu").text;
}

/** The text of a file in any format and encoding. Throws if it has none. */
export function textOf(name: string, bytes: Uint8Array): string {
  const text = read(bytes, { name, raw: true })
    .documents.map(({ text }) => text)
    .join("\n\n");
  if (text.trim() === "") throw new KakariError("BAD_INPUT", `${name} holds no text`);
  return text;
}

/** Throws if the bytes are not a model that this version can read. */
export function checkModel(bytes: Uint8Array): void {
  Model.fromBytes(bytes).free();
}
