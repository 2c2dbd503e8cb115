// A project's labels, with their colours and keys.

import type { Kind, Label, Sentence } from "./schema.ts";

// Okabe and Ito's colours first, which colour-blind readers can tell apart. They never colour text.
const COLOURS = [
  "#2b8fd6",
  "#e8710a",
  "#10a37f",
  "#cc79a7",
  "#d9b300",
  "#8a6fe0",
  "#56c4e0",
  "#d64550",
  "#7fa82b",
  "#8b8f9c",
];

export const USUAL_LABELS: Record<Kind, string[]> = {
  spans: ["PER", "ORG", "LOC"],
  tags: "NOUN VERB PUNCT DET ADJ ADP PRON PROPN ADV AUX CCONJ SCONJ NUM PART INTJ SYM X".split(" "),
  tree: `root nsubj obj obl det amod case punct advmod aux cop conj cc mark nmod compound xcomp ccomp advcl acl
    nummod flat appos iobj fixed parataxis expl csubj discourse vocative list clf dislocated orphan goeswith
    reparandum dep`.split(/\s+/),
};

export const isLabelKey = (key: string) => /^[a-z0-9]$/.test(key);

/** Adds the names that are new. Each gets its initial as its key if that is free, and else another letter of it. */
export function withLabels(labels: readonly Label[], names: Iterable<string>, kind: Kind): Label[] {
  const known = new Set(labels.map(({ name }) => name));
  const fresh = [...new Set(names)].filter((name) => name && !known.has(name));
  const added = fresh.map(
    (name, index): Label => ({ name, colour: COLOURS[(labels.length + index) % COLOURS.length] as string }),
  );
  const taken = new Set(labels.map(({ key }) => key));
  // In a tree the letters name words.
  const choices =
    kind === "tree" ? [] : [(name: string) => name.slice(0, 1), (name: string) => `${name}1234567890`];
  for (const choice of choices) {
    for (const label of added.filter(({ key }) => !key)) {
      const key = [...choice(label.name.toLowerCase())].find((key) => isLabelKey(key) && !taken.has(key));
      if (key) label.key = key;
      taken.add(key);
    }
  }
  return [...labels, ...added];
}

/** How often each label is used, the most used first. */
export function labelCounts(sentences: readonly Sentence[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { marks } of sentences) {
    for (const { label } of marks) if (label) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return new Map([...counts].sort((a, b) => b[1] - a[1]));
}

/** The labels that contain what was typed: an exact match, then those that start with it, then the rest. */
export function completions(labels: readonly Label[], typed: string): Label[] {
  const wanted = typed.toLowerCase();
  const rank = ({ name }: Label) =>
    name.toLowerCase() === wanted ? 0 : name.toLowerCase().startsWith(wanted) ? 1 : 2;
  return labels.filter(({ name }) => name.toLowerCase().includes(wanted)).sort((a, b) => rank(a) - rank(b));
}

/** The sentences that use a label, with another name in its place. With no name, it is taken off. */
export function relabelled(
  sentences: readonly Sentence[],
  from: string,
  to: string | undefined,
  kind: Kind,
): Sentence[] {
  return sentences
    .filter(({ marks }) => marks.some(({ label }) => label === from))
    .map((sentence) => {
      const marks = sentence.marks.map((mark) => (mark.label === from ? { ...mark, label: to ?? "" } : mark));
      const reopens = to === undefined && kind !== "spans" && sentence.status === "confirmed";
      return {
        ...sentence,
        marks: marks.filter(({ label }) => label || kind === "tree"),
        status: reopens ? "open" : sentence.status,
      };
    });
}

/** The names in a list that the user typed. */
export const namesIn = (list: string) => list.split(/[,、，\n]/).map((name) => name.trim());
