// The plain objects that Kakari returns and takes. Offsets count UTF-16 units, as JavaScript's strings do.

import type { Warning } from "./generated/kakari.js";

/** What is known of a word. An unknown part is absent. */
export interface Word {
  /** The word as written. */
  form: string;
  /** Its dictionary form. */
  lemma?: string;
  /** Its universal part of speech. */
  upos?: string;
  /** Its part of speech in the language's own tag set. */
  xpos?: string;
  /** Its morphological features, as in CoNLL-U. */
  feats?: string;
  /** Its head, counted from 1; 0 is the root. */
  head?: number;
  /** Its relation to its head. */
  deprel?: string;
  /** Its enhanced dependencies, as in CoNLL-U. */
  deps?: string;
  /** Anything else, as in CoNLL-U: `NE=B-PER|SpaceAfter=No`. */
  misc?: string;
  /** In a column file, the last cell. */
  label?: string;
  /** In a column file, the cells between the word and the label. */
  columns?: string[];
  /** Ready-made attributes and their values, as in CRFsuite's format. */
  attributes?: [name: string, value: number][];
}

/** A word and its place in the document's text. */
export interface Token extends Word {
  /** The offset of its first unit. */
  start: number;
  /** The offset just past its last unit. */
  end: number;
}

/** A labelled stretch of the document's text: `text.slice(start, end)`. */
export interface Span {
  /** Such as `PER` or `NP`. */
  label: string;
  start: number;
  end: number;
}

/** One written token for the words `first` to `last`, counted from 1, as `can't` is for `ca` and `n't`. */
export interface Multiword {
  first: number;
  last: number;
  form: string;
  feats?: string;
  misc?: string;
}

/** A word that is understood but not written. It follows word `after`, counted from 1. */
export interface EmptyNode extends Word {
  after: number;
}

/** A sentence as Kakari takes it. */
export interface SentenceInput {
  /** Its words. Their offsets, if given, are into the document's text. */
  tokens: (Word & { start?: number; end?: number })[];
  /** Its comment lines, whole, with their `#`. */
  comments?: string[];
  /** The written tokens that stand for several of its words. */
  multiwords?: Multiword[];
  /** Its unwritten words, as in CoNLL-U. */
  emptyNodes?: EmptyNode[];
}

/** A sentence as Kakari returns it. */
export interface Sentence extends SentenceInput {
  start: number;
  end: number;
  tokens: Token[];
  /** Read from the words' labels, and ignored in input. */
  entities: Span[];
  /** Phrase chunks: read from the words' labels, and ignored in input. */
  chunks: Span[];
}

/** A document as Kakari takes it: a text, sentences, or both. */
export interface DocumentInput {
  /** Raw text, or the text that the sentences are in. */
  text?: string;
  /** Without them, a model splits the text. */
  sentences?: SentenceInput[];
  /** Spans from brat or JSONL, which may overlap and need not follow the words. */
  spans?: Span[];
  /** In a column file, the cells of the `-DOCSTART-` row that opens it. */
  marker?: string[];
  /** In JSONL, the other keys of its record, each with its value as JSON. */
  metadata?: [key: string, json: string][];
}

/** A document as Kakari returns it. */
export interface Doc extends DocumentInput {
  /** The text that was given, or else the text that the words spell. */
  text: string;
  sentences: Sentence[];
  /** Present if analysing it gave any. */
  warnings?: Warning[];
}

/** Something that a model predicts. */
export type Layer =
  "words" | "lemma" | "upos" | "xpos" | "feats" | "tree" | "entities" | "chunks" | "label" | `misc:${string}`;

/** Values that the analysis must keep for one word. `entities` and `chunks` take labels such as `B-PER`. */
export type Pin = {
  /** Counted from 0, which is the default. */
  sentence?: number;
  /** Counted from 0. */
  token: number;
  /** Counted from 1; 0 is the root. */
  head?: number;
  deprel?: string;
} & { [Name in Exclude<Layer, "words" | "tree">]?: string };
