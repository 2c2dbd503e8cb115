// Sentences are written by hand too, and plain JavaScript has no types to catch a slip.

import { KakariError } from "../error.ts";

const TEXTS = ["upos", "xpos", "label", "lemma", "feats", "deprel", "misc"];
const CHOICES = { tree: ["arcs", "top-down", "none"], theme: ["light", "dark"], direction: ["ltr", "rtl"] };

const field = (owner: unknown, name: string) => (owner as Record<string, unknown> | undefined)?.[name];
const isText = (value: unknown) => typeof value === "string";
const isListOf = (list: unknown, fits: (item: unknown) => boolean) => Array.isArray(list) && list.every(fits);

/** Throws unless a sentence and its options can be drawn. As in JSON, null stands for unknown. */
export function checkDrawing(sentence: unknown, options: unknown): void {
  const words = field(sentence, "tokens");
  if (!isListOf(words, (word) => isText(field(word, "form")))) {
    throw new KakariError("BAD_INPUT", "a drawing takes one sentence, such as doc.sentences[0]");
  }
  for (const name of TEXTS) {
    if (!isListOf(words, (word) => isText(field(word, name) ?? "")))
      throw new KakariError("BAD_INPUT", `a word's ${name} must be a string`);
  }
  for (const name of ["entities", "chunks"]) {
    if (!isListOf(field(sentence, name) ?? [], (span) => isText(field(span, "label"))))
      throw new KakariError("BAD_INPUT", `${name} must be an array of { label, start, end }`);
  }

  const badOption = (message: string) => new KakariError("BAD_OPTION", message);
  if (typeof options !== "object" || !options)
    throw badOption('the options must be an object, such as { tree: "top-down" }');
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = field(options, name) ?? choices[0];
    if (!choices.some((choice) => choice === value))
      throw badOption(`${name} must be one of ${choices.join(", ")}, not ${value}`);
  }
  if (!isListOf(field(options, "rows") ?? [], isText))
    throw badOption('rows must be an array, such as ["upos", "lemma"]');
  const classes = field(options, "classes");
  if (classes && typeof classes !== "function") throw badOption("classes must be a function");
}
