// Splitting and joining words and sentences. The text never changes; all that counts words is renumbered.

import { inOrder, overlap, quote, type Range, sameMark, wordsOf } from "./marks.ts";
import { Refusal } from "./refusal.ts";
import type { Mark, Sentence, Token } from "./schema.ts";

type Multiword = NonNullable<Sentence["multiwords"]>[number];
type EmptyNode = NonNullable<Sentence["emptyNodes"]>[number];

/** Where a word goes, counted from 0, if it stays in the sentence. */
type Move = (word: number) => number | undefined;

const NO_SPACE = "SpaceAfter=No";
const isSpacing = (item: string) => /^Spaces?After=/.test(item);
const items = (misc: string | undefined) => misc?.split("|") ?? [];
const rangeOf = ({ first, last }: Multiword): Range => ({ first: first - 1, last: last - 1 });
const orNone = <Item>(list: Item[]) => (list.length > 0 ? list : undefined);

/** MISC, with what it says of the space after the word taken from `spacing`. */
function respaced(misc: string | undefined, spacing: string | undefined): string | undefined {
  return (
    [...items(misc).filter((item) => !isSpacing(item)), ...items(spacing).filter(isSpacing)].join("|") ||
    undefined
  );
}

interface Renumbering {
  move: Move;
  /** Where a word ends, if it becomes several. */
  moveEnd?: Move;
  /** Where the empty nodes before the first word go, if they stay. */
  start?: number;
  /** The empty nodes of a sentence that this one is put after. */
  earlier?: readonly EmptyNode[];
}

/** Updates every reference to a word, and drops those to words that leave. The tokens stay where they are. */
function renumbered(
  sentence: Sentence,
  { move, moveEnd = move, start, earlier = [] }: Renumbering,
): Sentence {
  const counted = (to: Move, id: number) => {
    const word = to(id - 1);
    return word === undefined ? undefined : word + 1;
  };
  const head = (id: number | undefined) => (id ? counted(move, id) : id);
  const nodes = sentence.emptyNodes ?? [];
  const moved = nodes.map((node) => ({
    ...node,
    after: (node.after ? counted(moveEnd, node.after) : start) ?? -1,
  }));
  const nodeId = (list: readonly EmptyNode[], place: number) => {
    const after = list[place]?.after;
    return `${after}.${list.slice(0, place + 1).filter((node) => node.after === after).length}`;
  };
  const nodeIds = new Map(
    moved.flatMap(({ after }, place) =>
      after < 0 ? [] : [[nodeId(nodes, place), nodeId([...earlier, ...moved], earlier.length + place)]],
    ),
  );
  const deps = (list: string | undefined, own?: number) => {
    const kept = items(list).flatMap((item) => {
      const [, id = "", relation] = /^([\d.]+)(:.*)$/s.exec(item) ?? [];
      const to = id.includes(".") ? nodeIds.get(id) : head(Number(id));
      return !relation ? [item] : to === undefined || to === own ? [] : [`${to}${relation}`];
    });
    return [...new Set(kept)].join("|") || undefined;
  };
  const marks = sentence.marks.flatMap((mark): Mark[] => {
    const [first, last, to] = [move(mark.first), moveEnd(mark.last), head(mark.head)];
    if (first === undefined || last === undefined) return [];
    if (mark.head === undefined) return [{ ...mark, first, last }];
    return to === undefined || to === first + 1 ? [] : [{ ...mark, first, last: first, head: to }];
  });
  const outside = (sentence.outside ?? []).flatMap((word) => {
    const [first, last] = [move(word), moveEnd(word)];
    return first === undefined || last === undefined ? [] : wordsOf({ first, last });
  });
  return {
    ...sentence,
    tokens: sentence.tokens.map((token, word) => {
      const [own, to] = [counted(move, word + 1), head(token.head)];
      const lost = token.head !== undefined && (to === undefined || to === own);
      return {
        ...token,
        head: lost ? undefined : to,
        deprel: lost ? undefined : token.deprel,
        deps: deps(token.deps, own),
      };
    }),
    multiwords: orNone(
      (sentence.multiwords ?? []).flatMap((multiword) => {
        const [first, last] = [counted(move, multiword.first), counted(moveEnd, multiword.last)];
        return first === undefined || last === undefined || first === last
          ? []
          : [{ ...multiword, first, last }];
      }),
    ),
    emptyNodes: orNone(
      moved.filter(({ after }) => after >= 0).map((node) => ({ ...node, deps: deps(node.deps) })),
    ),
    marks: inOrder(
      marks.filter((mark, place) => marks.findIndex((other) => sameMark(mark, other)) === place),
    ),
    outside: orNone([...new Set(outside)]),
  };
}

/**
 * Cuts a word into pieces, of which the first keeps what was known of it. With `fused` they stay one multiword
 * token, and need not spell it. A span over the word covers them all; a tag stays with the first if not `spans`.
 */
export function splitWord(
  sentence: Sentence,
  word: number,
  pieces: string[],
  fused: boolean,
  spans: boolean,
): Sentence {
  const whole = sentence.tokens[word] as Token;
  if (pieces.length < 2) throw new Refusal("Put a space where the word should be cut.");
  const inMultiword = sentence.multiwords?.some((multiword) =>
    overlap(rangeOf(multiword), { first: word, last: word }),
  );
  const written = sentence.text.slice(whole.start, whole.end);
  const spells = pieces.join("") === written.replace(/\s/g, "");
  if (!spells && !fused && !inMultiword) {
    throw new Refusal(`The pieces must spell “${whole.form}”, unless they stay one multiword token.`);
  }
  const extra = pieces.length - 1;
  const result = renumbered(sentence, {
    move: (other) => (other > word ? other + extra : other),
    moveEnd: (other) => (other >= word ? other + extra : other),
    start: 0,
  });
  let used = 0;
  const tokens = pieces.map((form, place): Token => {
    const from = written.indexOf(form, used);
    used = from + form.length;
    const [start, end] = spells ? [whole.start + from, whole.start + used] : [whole.start, whole.end];
    const touches = /\s/.test(written[used] ?? "") ? undefined : NO_SPACE;
    const spacing = fused || inMultiword ? undefined : place === extra ? whole.misc : touches;
    const known = place === 0 ? result.tokens[word] : { columns: whole.columns, misc: undefined };
    return { ...known, form, start, end, misc: respaced(known?.misc, spacing) };
  });
  const multiwords = [...(result.multiwords ?? [])];
  if (fused && !inMultiword) {
    multiwords.push({
      first: word + 1,
      last: word + 1 + extra,
      form: whole.form,
      misc: respaced(undefined, whole.misc),
    });
  }
  return {
    ...result,
    tokens: result.tokens.toSpliced(word, 1, ...tokens),
    multiwords: orNone(inOrder(multiwords)),
    marks: spans ? result.marks : result.marks.map((mark) => ({ ...mark, last: mark.first })),
  };
}

/** Makes one word of several. It takes the labels of the one that the others depend on, or else of the first. */
export function joinWords(sentence: Sentence, range: Range, spans: boolean): Sentence {
  const { first, last } = range;
  if (last >= sentence.tokens.length) throw new Refusal("This is the last word. Join the sentences first.");
  const inside = (word: number) => first <= word && word <= last;
  const cut = sentence.multiwords?.filter((multiword) => overlap(rangeOf(multiword), range)) ?? [];
  const around = cut.find((multiword) => !inside(multiword.first - 1) || !inside(multiword.last - 1));
  if (around && (around.first - 1 > first || around.last - 1 < last)) {
    throw new Refusal(`That would take a part of the multiword token “${around.form}”. Select all of it.`);
  }
  const headOf = (word: number) =>
    sentence.marks.find((mark) => mark.first === word)?.head ?? sentence.tokens[word]?.head;
  const main =
    wordsOf(range).find((word) => headOf(word) !== undefined && !inside((headOf(word) ?? 0) - 1)) ?? first;
  const marks = spans
    ? sentence.marks
    : sentence.marks.filter((mark) => !inside(mark.first) || mark.first === main);
  const move = (word: number) => (word > last ? word - (last - first) : Math.min(word, first));
  const result = renumbered({ ...sentence, marks }, { move, start: 0 });
  const parts = sentence.tokens.slice(first, last + 1);
  const [kept, end] = [result.tokens[main] as Token, parts.at(-1) as Token];
  const joined: Token = {
    ...kept,
    form: around ? parts.map(({ form }) => form).join("") : quote(sentence, range),
    start: (parts[0] as Token).start,
    end: end.end,
    misc: respaced(
      kept.misc,
      around ? undefined : (cut.find((multiword) => multiword.last - 1 === last) ?? end).misc,
    ),
  };
  return { ...result, tokens: result.tokens.toSpliced(first, parts.length, joined) };
}

const keyOf = (comment: string) => /^#\s*([^=]*?)\s*(=|$)/.exec(comment)?.[1];
const sentenceId = ({ comments }: Sentence) =>
  comments?.find((comment) => keyOf(comment) === "sent_id")?.replace(/^[^=]*=\s*/, "");

/** Brings the comment `# text` into line with the words, if there is one. */
function retitled(sentence: Sentence): Sentence {
  const title = `# text = ${sentence.text.trim().replace(/\s*[\r\n]\s*/g, " ")}`;
  return {
    ...sentence,
    comments: sentence.comments?.map((comment) => (keyOf(comment) === "text" ? title : comment)),
  };
}

const shifted = (tokens: Token[], by: number) =>
  tokens.map((token) => ({ ...token, start: token.start + by, end: token.end + by }));

/** Starts a new sentence at a word. Arcs across the cut are dropped. `all` are the sentences whose ids are taken. */
export function splitSentence(
  sentence: Sentence,
  word: number,
  all: readonly Sentence[],
): [Sentence, Sentence] {
  const cut = (sentence.tokens[word] as Token).start;
  if (word === 0) throw new Refusal("Move to the word that should start the new sentence.");
  const crosses = ({ first, last }: Range) => first < word && word <= last;
  const across = [...sentence.marks, ...(sentence.multiwords ?? []).map(rangeOf)].find(crosses);
  if (across) throw new Refusal(`That would cut “${quote(sentence, across)}” in two.`);
  if (cut === 0 || cut >= sentence.text.length)
    throw new Refusal("This word has no place of its own in the text.");
  const before = renumbered(sentence, { move: (other) => (other < word ? other : undefined), start: 0 });
  const after = renumbered(sentence, { move: (other) => (other < word ? undefined : other - word) });
  const comments = sentence.comments?.filter((comment) => keyOf(comment) === "text") ?? [];
  const name = sentenceId(sentence);
  if (name !== undefined) {
    const taken = new Set(all.map(sentenceId));
    let number = 2;
    while (taken.has(`${name}-${number}`)) number++;
    comments.unshift(`# sent_id = ${name}-${number}`);
  }
  return [
    retitled({ ...before, text: sentence.text.slice(0, cut), tokens: before.tokens.slice(0, word) }),
    retitled({
      ...after,
      id: sentence.id + cut,
      text: sentence.text.slice(cut),
      tokens: shifted(after.tokens.slice(word), -cut),
      comments: orNone(comments),
      opens: undefined,
      note: undefined,
      outcome: undefined,
    }),
  ];
}

/** Makes one sentence of two that follow each other. Of two roots, the first stays. */
export function joinSentences(first: Sentence, next: Sentence | undefined, spans: boolean): Sentence {
  if (!next || next.opens) throw new Refusal("This is the last sentence of its document.");
  const count = first.tokens.length;
  const second = renumbered(next, { move: (word) => word + count, start: count, earlier: first.emptyNodes });
  const isRoot = ({ head }: { head?: number }) => head === 0;
  const rooted = first.marks.some(isRoot) || first.tokens.some(isRoot);
  const uprooted = (token: Token): Token => {
    const deps = items(token.deps).filter((item) => !item.startsWith("0:"));
    return rooted && isRoot(token)
      ? { ...token, head: undefined, deprel: undefined, deps: deps.join("|") || undefined }
      : token;
  };
  const status =
    first.status === next.status
      ? first.status
      : [first.status, next.status].includes("flagged")
        ? "flagged"
        : "open";
  // A half that was confirmed stays known, word by word.
  const outside = ({ status: own, tokens, marks, outside = [] }: Sentence, from: number) =>
    spans && own === "confirmed" && status !== own
      ? wordsOf({ first: from, last: from + tokens.length - 1 }).filter(
          (word) => !marks.some((mark) => overlap(mark, { first: word, last: word })),
        )
      : outside;
  const isPlace = (comment: string) =>
    ["sent_id", "text", "newpar", "newpar id"].includes(keyOf(comment) ?? "");
  return retitled({
    ...first,
    text: first.text + second.text,
    tokens: [...first.tokens, ...shifted(second.tokens, first.text.length).map(uprooted)],
    comments: orNone([
      ...(first.comments ?? []),
      ...(second.comments ?? []).filter((comment) => !isPlace(comment)),
    ]),
    multiwords: orNone([...(first.multiwords ?? []), ...(second.multiwords ?? [])]),
    emptyNodes: orNone([...(first.emptyNodes ?? []), ...(second.emptyNodes ?? [])]),
    marks: [...first.marks, ...second.marks.filter((mark) => !rooted || !isRoot(mark))],
    outside: orNone([...outside(first, 0), ...outside(second, count)]),
    status,
    note: [first.note, second.note].filter(Boolean).join("\n") || undefined,
  });
}
