// Reading, writing, checking and training, each in one call. Runs in the worker.

import { KakariError } from "#kakari/error.ts";
import { bytesOf, type FileData, read, withCorpus } from "#kakari/files.ts";
import {
  type AgreementScores,
  adopt,
  agreementScores,
  chainModels,
  type Exported,
  exportDocuments,
  type Format,
  treeFaults,
} from "#kakari/generated/kakari.js";
import { Model } from "#kakari/model.ts";
import { type Job, trainToEnd } from "#kakari/train.ts";
import { unpack } from "#kakari/unpack.ts";
import { model } from "../../../worker/host.ts";
import { documentsOf, sentencesOf } from "../data/documents.ts";
import { type Difference, differences } from "../data/marks.ts";
import { isConfirmed, type Kind, type Sentence, type Settings } from "../data/schema.ts";
import { counted } from "../data/wording.ts";
import { createApprentice, type Setup } from "./apprentice.ts";

type Layer = Settings["layer"];
type Report = (fraction: number) => void;

export interface Imported {
  sentences: Sentence[];
  /** The layers that could have given the labels. The first one did. */
  layers: NonNullable<Layer>[];
  formats: Format[];
  warnings: string[];
}

const hasSpans = (format: Format) => format === "jsonl" || format === "prodigy" || format === "brat";

/** Reads files for a project. Plain text is split by the `guide` if it can, and otherwise by rule. */
export async function importFiles(
  files: FileData[],
  kind: Kind,
  layer: Layer,
  guide?: string,
): Promise<Imported> {
  const imported: Imported = { sentences: [], layers: [], formats: [], warnings: [] };
  for (const { content, standoff, ...options } of files) {
    const encoding = typeof content === "string" ? "utf-8" : options.encoding;
    const wanted = imported.layers[0] ?? layer;
    let { format, warnings, adopted } = withCorpus([], (corpus) => {
      const { format } = corpus.read(
        bytesOf(content),
        { ...options, encoding },
        standoff ? bytesOf(standoff) : undefined,
        false,
      );
      return { format, warnings: corpus.warnings(), adopted: adopt(corpus, kind, wanted) };
    });
    const segmenter = guide && (format === "text" || format === "lines") ? await model(guide) : undefined;
    if (segmenter?.layers.includes("words")) {
      const { documents } = read(content, { ...options, format, raw: true });
      const split = documents.map(({ text }) =>
        segmenter.analyze(text, { layers: ["words"], lines: format === "lines" }),
      );
      adopted = withCorpus(split, (corpus) => adopt(corpus, kind, wanted));
    }
    const sentences = sentencesOf(
      unpack(adopted.packed).documents,
      adopted.labellings,
      options.name ?? "",
      kind === "spans" && hasSpans(format),
    );
    if (sentences.length === 0)
      throw new KakariError("BAD_INPUT", `${options.name ?? "the text"} holds no words`);
    // The reader warns of overlaps for the sake of one label a word, but a project of spans keeps them.
    const relevant = warnings.filter(
      ({ message }) => kind !== "spans" || !message.includes("one label a word"),
    );
    imported.sentences = imported.sentences.concat(sentences);
    imported.layers = imported.layers.length > 0 ? imported.layers : (adopted.layers as Imported["layers"]);
    imported.formats = [...new Set([...imported.formats, format])];
    imported.warnings = imported.warnings.concat(
      relevant.map(({ message }) => message),
      adopted.dropped,
    );
  }
  return imported;
}

/** The labels that a model can suggest in a project of this kind. Fails if it can suggest none. */
export async function guideLabels(setup: Setup): Promise<string[]> {
  const apprentice = await createApprentice(setup);
  const labels = apprentice.guideLabels();
  apprentice.free();
  return labels;
}

export function exportData(
  sentences: readonly Sentence[],
  { kind, layer }: Settings,
  format: Format,
  all: boolean,
): Exported {
  const documents = documentsOf(
    sentences,
    (sentence) => all || isConfirmed(sentence),
    format === "jsonl" || format === "prodigy",
  );
  return exportDocuments(documents, kind, layer, format);
}

/** The confirmed sentences as CoNLL-U, with nothing that a model would not have when it is applied. */
export function trainingData(sentences: readonly Sentence[], { kind, layer }: Settings) {
  const confirmed = sentences.filter(isConfirmed);
  const sound = confirmed.filter((sentence) => kind !== "tree" || treeFaults(sentence).length === 0);
  if (sound.length === 0)
    throw new KakariError("BAD_DATA", "there is nothing to learn from until a sentence is confirmed");
  const bare = sound.map((sentence) => ({
    ...sentence,
    tokens: sentence.tokens.map(({ form, start, end, upos }) => ({
      form,
      start,
      end,
      upos: kind === "tree" ? upos : undefined,
    })),
    emptyNodes: undefined,
  }));
  const { text, overlaps } = exportDocuments(documentsOf(bare, isConfirmed, false), kind, layer, "conllu");
  const faulty = confirmed.length - sound.length;
  return {
    text,
    leftOut: faulty ? [`${counted(faulty, "sentence")} with a cycle or a second root`] : overlaps,
  };
}

/** Trains a model file. It takes the guide's segmenter, and for trees its tags, so that it works on raw text. */
export async function trainModel(
  sentences: readonly Sentence[],
  settings: Settings,
  guideId: string | undefined,
  report: Report,
) {
  const guide = guideId ? await model(guideId) : undefined;
  const isTree = settings.kind === "tree";
  const borrowsTags = isTree && guide?.layers.includes("upos");
  const tagged = (sentence: Sentence): Sentence => {
    const [found] =
      guide?.analyze({ sentences: [sentence] }, { layers: ["upos"], keep: true }).sentences ?? [];
    return {
      ...sentence,
      tokens: sentence.tokens.map((token, word) => ({ ...token, upos: found?.tokens[word]?.upos })),
    };
  };
  const confirmed = sentences
    .filter(isConfirmed)
    .map((sentence) => (borrowsTags ? tagged(sentence) : sentence));
  const { text, leftOut } = trainingData(confirmed, settings);
  const train = { content: text, format: "conllu" } as const;
  const jobs: Job[] = [{ task: isTree ? "parse" : "tag", train }];
  if (isTree && !borrowsTags && confirmed.some(({ tokens }) => tokens.some(({ upos }) => upos))) {
    jobs.unshift({ task: "tag", train, options: { target: "upos" } });
  }
  let [chain, borrowed] = [guide, borrowsTags ? ["words", "upos"] : ["words"]];
  for (const [place, job] of jobs.entries()) {
    const stage = await trainToEnd(job, {
      onProgress: ({ fraction }) => report((place + fraction) / jobs.length),
      onWarning: ({ message }) => leftOut.push(message),
    });
    chain = chain ? new Model(chainModels(chain.handle, borrowed, stage.handle)) : stage;
    borrowed = ["upos"];
  }
  return { bytes: (chain as Model).toBytes(), sentences: confirmed.length, leftOut };
}

export interface Doubt extends Difference {
  id: number;
  /** How likely the model thinks its own answer is. */
  probability: number;
}

/** Holds out each fifth of the sentences in turn, and lists where a model of the rest is sure of another answer. */
export async function findDoubts(sentences: Sentence[], setup: Setup, report: Report): Promise<Doubt[]> {
  const [FOLDS, SURE] = [Math.min(5, sentences.length), 0.6];
  const doubts: Doubt[] = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const apprentice = await createApprentice(setup);
    const isHeld = (_: Sentence, place: number) => place % FOLDS === fold;
    const rest = sentences.filter((sentence, place) => !isHeld(sentence, place));
    for (const sentence of rest) apprentice.add(sentence.id, sentence);
    for (let waiting = rest.length; waiting > 0; waiting = apprentice.step(20_000)) {
      report((fold + 1 - waiting / rest.length) / FOLDS);
    }
    for (const sentence of sentences.filter(isHeld)) {
      const { marks, probabilities } = apprentice.suggest({
        ...sentence,
        marks: [],
        outside: [],
        status: "open",
      });
      for (const difference of probabilities.length > 0 ? differences(sentence.marks, marks) : []) {
        const probability = Math.min(...probabilities.slice(difference.first, difference.last + 1));
        if (probability >= SURE) doubts.push({ ...difference, id: sentence.id, probability });
      }
    }
    apprentice.free();
  }
  return doubts.sort((a, b) => b.probability - a.probability);
}

export function agreement(kind: Kind, pairs: [Sentence, Sentence][]): AgreementScores {
  const side = (index: 0 | 1) => pairs.map((pair): Sentence => ({ ...pair[index], status: "confirmed" }));
  return agreementScores(kind, side(0), side(1));
}
