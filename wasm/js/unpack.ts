// Builds documents from the numbers and the string that src/packed.rs writes, in the order of that file.

import type { Doc, EmptyNode, Multiword, Sentence, Span, Token } from "./document.ts";
import type { Warning } from "./generated/kakari.js";

// The reader's place. Unpacking is synchronous, so one serves every call.
let numbers: Uint32Array = new Uint32Array();
let strings = "";
let nextNumber = 0;
let nextUnit = 0;

const number = () => numbers[nextNumber++] as number;

function text(): string {
  const start = nextUnit;
  nextUnit += number();
  return strings.slice(start, nextUnit);
}

function list<Item>(read: () => Item): Item[] {
  const items: Item[] = [];
  for (let left = number(); left > 0; left--) items.push(read());
  return items;
}

/** Reads a list, and sets it only if it has items. */
function optional<Key extends string, Item>(
  target: NoInfer<{ [K in Key]?: Item[] }>,
  key: Key,
  read: () => Item,
) {
  if (numbers[nextNumber] === 0) nextNumber++;
  else target[key] = list(read);
}

const span = (): Span => ({ label: text(), start: number(), end: number() });
const pair = (): [string, string] => [text(), text()];

function attribute(): [string, number] {
  return [text(), new Float32Array(Uint32Array.of(number()).buffer)[0] as number];
}

function token(): Token {
  const token: Token = { form: text(), start: number(), end: number() };
  const present = number();
  const head = present & 1 ? number() : undefined;
  if (present & 2) token.lemma = text();
  if (present & 4) token.upos = text();
  if (present & 8) token.xpos = text();
  if (present & 16) token.feats = text();
  if (head !== undefined) token.head = head;
  if (present & 32) token.deprel = text();
  if (present & 64) token.deps = text();
  if (present & 128) token.misc = text();
  if (present & 256) token.label = text();
  if (present & 512) token.columns = list(text);
  if (present & 1024) token.attributes = list(attribute);
  return token;
}

function multiword(): Multiword {
  const written = { first: number(), last: number(), form: text() };
  const [feats, misc] = pair();
  return { ...written, ...(feats && { feats }), ...(misc && { misc }) };
}

function emptyNode(): EmptyNode {
  const after = number();
  const { start: _start, end: _end, ...word } = token();
  return { after, ...word };
}

function sentence(): Sentence {
  const tokens = list(token);
  const start = tokens[0]?.start ?? 0;
  const end = tokens.at(-1)?.end ?? 0;
  const sentence: Sentence = { start, end, tokens, entities: list(span), chunks: list(span) };
  optional(sentence, "comments", text);
  optional(sentence, "multiwords", multiword);
  optional(sentence, "emptyNodes", emptyNode);
  return sentence;
}

function document(): Doc {
  const document: Doc = { text: text(), sentences: list(sentence) };
  optional(document, "spans", span);
  optional(document, "marker", text);
  optional(document, "metadata", pair);
  return document;
}

function warning(): Warning {
  return { message: text(), file: text() || undefined, line: number() || undefined };
}

const NONE = numbers;

export function unpack(packed: [Uint32Array, string]): { documents: Doc[]; warnings: Warning[] } {
  numbers = packed[0];
  strings = packed[1];
  nextNumber = nextUnit = 0;
  const result = { documents: list(document), warnings: list(warning) };
  numbers = NONE;
  strings = "";
  return result;
}
