// Small corpora from a toy grammar, which any learner can learn in a moment.

const NAMES = ["Ada", "Grace", "Alan", "Edsger", "Barbara"];
const VERBS = ["saw", "likes", "wrote", "found", "sold", "keeps", "lost"];
const NOUNS = ["book", "engine", "proof"];
const PLACES = ["Paris", "Kyoto", "Lagos", "Quito"];

function rows(index: number) {
  const pick = (words: string[]) => words[index % words.length];
  const clause = [
    [pick(NAMES), "PROPN", 2, "nsubj", "B-PER"],
    [pick(VERBS), "VERB", 0, "root", "O"],
    ["the", "DET", 4, "det", "O"],
    [pick(NOUNS), "NOUN", 2, "obj", "O"],
  ];
  const place = [
    ["in", "ADP", 6, "case", "O"],
    [pick(PLACES), "PROPN", 2, "obl", "B-LOC"],
  ];
  return [...clause, ...(index % 3 ? place : []), [".", "PUNCT", 2, "punct", "O"]];
}

const corpus = (count: number, line: (row: unknown[], id: number) => unknown[]) =>
  Array.from({ length: count }, (_, index) =>
    rows(index).map((row, id) => `${line(row, id + 1).join("\t")}\n`),
  )
    .map((lines) => `${lines.join("")}\n`)
    .join("");

/** A column file of words and entity labels. */
export const entities = (count: number) => corpus(count, ([form, , , , label]) => [form, label]);

/** A CoNLL-U file of words, tags and trees. */
export const treebank = (count: number) =>
  corpus(count, ([form, upos, head, deprel], id) => [id, form, form, upos, "_", "_", head, deprel, "_", "_"]);
