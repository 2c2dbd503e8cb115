// Runs in two workers: one trains, and the other stays free to read files and answer questions.

import type { Doc, Layer, Sentence } from "#kakari/document.ts";
import { memoryUsage } from "#kakari/engine.ts";
import { guarded, KakariError } from "#kakari/error.ts";
import { compare, evaluate } from "#kakari/evaluate.ts";
import { addFile, type FileData, withCorpus } from "#kakari/files.ts";
import * as engine from "#kakari/generated/kakari.js";
import { Training } from "#kakari/train.ts";
import { unpack } from "#kakari/unpack.ts";
import { type NamedFile, type Recipe, toJob } from "./recipe.ts";

/** Enough sentences to choose templates by, and to score a model that has no dev data. */
const [OPENING, SCORED] = [200, 2000];

export const learners = () => engine.learners().filter(({ task }) => task === "tag" || task === "parse");

export const countWords = ({ name, content }: NamedFile) => guarded(() => engine.countWords(content, name));

const encoded = (name: string, text: string): NamedFile => ({
  name,
  content: new TextEncoder().encode(text),
});

const documentsOf = (file: NamedFile): Doc[] => withCorpus(file, (corpus) => unpack(corpus.pack()).documents);
const sentencesOf = (documents: Doc[]): Sentence[] => documents.flatMap(({ sentences }) => sentences);

/** What is in some files. `opening` is their first sentences as a small file of their own. */
export function survey(files: FileData[]) {
  return withCorpus([], (corpus) => {
    const detected = files.map((file) => addFile(corpus, file, true));
    const { kept, extension } = engine.divide(corpus, OPENING, 0);
    const opening = encoded(`opening.${extension}`, kept);
    const facts = engine.describeCorpus(corpus);
    return {
      ...facts,
      detected: detected[0]?.facts ?? [],
      warnings: corpus.warnings(),
      opening,
      examples: sentencesOf(documentsOf(opening)),
    };
  });
}

/** Writes some files as one to train on and, if a share is held out, one to score on. */
export function divide(files: FileData[], stem: string, heldOut: number) {
  const { kept, held, extension } = withCorpus(files, (corpus) => engine.divide(corpus, undefined, heldOut));
  return {
    kept: encoded(`${stem}.${extension}`, kept),
    held: held ? encoded(`${stem}-held-out.${extension}`, held) : undefined,
  };
}

/** The templates that a recipe uses, as text, and the attributes that they give each word of a sentence. */
export function templates(recipe: Recipe, sentence: Sentence, edited: string | undefined) {
  const training = new Training(toJob(recipe));
  try {
    const model = training.model();
    const lexicons = ["clusters", "gazetteer"].flatMap((option) =>
      (recipe.files[option] ?? []).map(({ name, label, content }) => [option, label ?? name, content]),
    );
    return guarded(() => engine.previewTemplates(model.handle, edited, sentence, lexicons));
  } finally {
    training.free();
  }
}

let current: { recipe: Recipe; training: Training } | undefined;

function running() {
  if (!current) throw new KakariError("ABORTED", "no training is under way");
  return current;
}

export function start(recipe: Recipe): void {
  current = { recipe, training: new Training(toJob(recipe)) };
}

/** Trains for about so long, and gives the progress at the end of each pass on the way, and at the end. */
export function advance(milliseconds: number) {
  const { training } = running();
  const [deadline, reports] = [
    performance.now() + milliseconds,
    [] as (engine.Progress & { late: number })[],
  ];
  do {
    const progress = training.advance(deadline - performance.now());
    reports.push({ ...progress, late: performance.now() });
  } while (!reports.at(-1)?.done && performance.now() < deadline);
  const now = performance.now();
  return {
    reports: reports.map((report) => ({ ...report, late: now - report.late })),
    warnings: training.warnings(),
    memory: memoryUsage(),
  };
}

/** The model so far, with its answers and scores on the dev data, or else on the start of the training data. */
export function finish(layer: Layer) {
  const { recipe, training } = running();
  const model = training.model();
  training.free();
  current = undefined;
  const scored =
    recipe.dev ??
    encoded(
      "",
      withCorpus(recipe.train, (corpus) => engine.divide(corpus, SCORED, 0).kept),
    );
  const gold = documentsOf(scored);
  const predicted = gold.map((document) => model.analyze(document));
  const score = evaluate(gold, predicted).layers.find((scores) => scores.layer === layer);
  if (!score) throw new KakariError("BAD_DATA", `the dev data has no ${layer} to score the model on`);
  return {
    score,
    gold: sentencesOf(gold),
    predicted: sentencesOf(predicted),
    tables: model.inspect(layer, 40),
    settled: model.stages.at(-1)?.options ?? [],
    model: model.toBytes(),
    memory: memoryUsage(),
  };
}

export function significance(gold: Sentence[], first: Sentence[], second: Sentence[], layer: Layer) {
  return compare({ sentences: gold }, { sentences: first }, { sentences: second }, layer);
}
