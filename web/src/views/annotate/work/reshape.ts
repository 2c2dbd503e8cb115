// Splitting and joining, as the user's edits.

import { batch } from "@preact/signals";
import { gaps } from "../data/marks.ts";
import type { Sentence } from "../data/schema.ts";
import { joinSentences, joinWords, splitSentence, splitWord } from "../data/structure.ts";
import type { Session } from "./session.ts";

/** A confirmed sentence that is left with unlabelled words goes back to the queue. */
function reshape(session: Session, name: string, added: Sentence[], removed?: Sentence[]): void {
  const checked = added.map((sentence): Sentence => {
    const reopens =
      sentence.status === "confirmed" && gaps(sentence, sentence.marks, session.kind).length > 0;
    return reopens ? { ...sentence, status: "open" } : sentence;
  });
  batch(() => {
    session.project.edit(name, checked, { removed });
    session.select(session.selection.value.first);
    session.cancel();
  });
}

export function splitSelectedWord(session: Session, pieces: string[], fused: boolean): void {
  reshape(session, "split", [
    splitWord(session.sentence, session.ends.value.cursor, pieces, fused, session.kind === "spans"),
  ]);
}

/** Joins the selected words or, if there is one, that and the next. */
export function joinSelectedWords(session: Session): void {
  const { first, last } = session.selection.value;
  reshape(session, "join", [
    joinWords(session.sentence, { first, last: Math.max(last, first + 1) }, session.kind === "spans"),
  ]);
}

export function splitAtSelection(session: Session): void {
  reshape(
    session,
    "split",
    splitSentence(session.sentence, session.selection.value.first, session.project.sentences.value),
  );
}

export function joinNextSentence(session: Session): void {
  const next = session.project.sentences.value[session.queue.place.value + 1];
  reshape(session, "join", [joinSentences(session.sentence, next, session.kind === "spans")], next && [next]);
}
