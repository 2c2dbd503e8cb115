// Builds documents from the numbers and the string that src/packed.rs writes, in the order of that file.

import type { Doc, EmptyNode, Multiword, Sentence, Span, Token } from "./document.ts";
import type { ModelHandle, Warning } from "./generated/kakari.js";

// The reader's place. Unpacking is synchronous, so one serves every call.
let numbers: Uint32Array = new Uint32Array();
let strings = "";
let nextNumber = 0;
let nextUnit = 0;
// What the other side knew that it need not send.
let source = "";
let symbols: readonly string[] = [];

const number = () => numbers[nextNumber++] as number;

function text(): string {
  const start = nextUnit;
  nextUnit += number();
  return strings.slice(start, nextUnit);
}

function label(): string {
  const symbol = (numbers[nextNumber] as number) | 0;
  if (symbol >= 0) return text();
  nextNumber++;
  return symbols[symbol & 0x7fffffff] as string;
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
  const start = number();
  const end = number();
  const present = number();
  const form = present & 2048 ? text() : source.slice(start, end);
  // An object is quicker made whole than grown, and these are the commonest.
  if (present === 4) return { form, start, end, upos: label() };
  if (present === (4 | 128)) return { form, start, end, upos: label(), misc: label() };
  const token: Token = { form, start, end };
  const head = present & 1 ? number() : undefined;
  if (present & 2) token.lemma = label();
  if (present & 4) token.upos = label();
  if (present & 8) token.xpos = label();
  if (present & 16) token.feats = label();
  if (head !== undefined) token.head = head;
  if (present & 32) token.deprel = label();
  if (present & 64) token.deps = label();
  if (present & 128) token.misc = label();
  if (present & 256) token.label = label();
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
  const tokens = new Array<Token>(number());
  for (let index = 0; index < tokens.length; index++) tokens[index] = token();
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

type Unpacked = { documents: Doc[]; warnings: Warning[] };

function unpackFrom(first: number): Unpacked {
  nextNumber = first;
  nextUnit = 0;
  const result = { documents: list(document), warnings: list(warning) };
  numbers = NONE;
  strings = source = "";
  return result;
}

export function unpack(packed: [Uint32Array, string]): Unpacked {
  [numbers, strings] = packed;
  return unpackFrom(0);
}

/** Makes the reader of a model's `analyzeText`, whose result is left in WebAssembly's memory. */
export function inPlace(handle: ModelHandle): (address: number, text: string) => Unpacked {
  const [memory, ownSymbols] = [handle.memory(), handle.symbols()];
  let view: Uint32Array = NONE;
  // A view is emptied when the memory grows.
  const current = () => {
    if (view.length === 0) view = new Uint32Array(memory.buffer);
    return view;
  };
  return (address, text) => {
    const first = address >>> 2;
    strings = current()[first] ? handle.takeStrings() : "";
    numbers = current();
    source = text;
    symbols = ownSymbols;
    return unpackFrom(first + 1);
  };
}
