// Every command, with its keys. The keyboard, the buttons and the sheet of keys all go by this table.
// Small letters and digits are left for labels and words.

import { isRightToLeft } from "#kakari/draw/markup.ts";
import { toast, toastError } from "../../../ui/toast.tsx";
import { Refusal } from "../data/refusal.ts";
import type { Kind } from "../data/schema.ts";
import { joinNextSentence, joinSelectedWords, splitAtSelection } from "./reshape.ts";
import type { DialogName, Session } from "./session.ts";

export interface Command {
  group: "Move" | "Label" | "Sentence" | "Project";
  title: string;
  /** As `KeyboardEvent.key` names them. `Mod` is Ctrl, or Command on a Mac. The first is the one shown. */
  keys: [string, ...string[]];
  kinds?: Kind[];
  run: (session: Session) => unknown;
}

const command = (
  group: Command["group"],
  title: string,
  keys: Command["keys"],
  run: Command["run"],
  kinds?: Kind[],
): Command => ({ group, title, keys, run, kinds });
const opens = (name: DialogName) => (session: Session) => (session.dialog.value = name);
const focuses = (id: string) => () => document.getElementById(id)?.focus();

function move(session: Session, rightward: 1 | -1, extend: boolean): void {
  const step = isRightToLeft(session.sentence.text) ? -rightward : rightward;
  const [{ anchor, cursor }, { first, last }] = [session.ends.value, session.selection.value];
  if (extend) session.select(anchor, cursor + step);
  else session.select((step > 0 ? last : first) + step);
  session.picker.value = undefined;
}

/** Takes a word, counted from 1, as the head of a new arc, or else as its dependent. */
export function pickWord(session: Session, number: number): void {
  const head = session.head.value;
  if (head !== undefined && number > 0) {
    session.attach(head, number - 1);
  } else {
    session.head.value = number;
    if (number > 0) session.select(number - 1);
  }
}

function repeat(session: Session): void {
  if (!session.focused.value?.label) throw new Refusal("Select something that has a label first.");
  session.dialog.value = "everywhere";
}

const FLAT: Kind[] = ["spans", "tags"];

export const COMMANDS = {
  right: command("Move", "Word to the right", ["ArrowRight"], (s) => move(s, 1, false)),
  left: command("Move", "Word to the left", ["ArrowLeft"], (s) => move(s, -1, false)),
  extendRight: command("Move", "Select to the right", ["Shift+ArrowRight"], (s) => move(s, 1, true)),
  extendLeft: command("Move", "Select to the left", ["Shift+ArrowLeft"], (s) => move(s, -1, true)),
  home: command("Move", "First word", ["Home"], (s) => s.select(0)),
  end: command("Move", "Last word", ["End"], (s) => s.select(s.sentence.tokens.length)),
  jump: command("Move", "Next span, or next unsure word", ["."], (s) => s.jump(1)),
  jumpBack: command("Move", "The one before", [","], (s) => s.jump(-1)),
  next: command("Move", "Next sentence", ["ArrowDown"], (s) => s.go(s.queue.neighbour(1))),
  previous: command("Move", "Previous sentence", ["ArrowUp"], (s) => s.go(s.queue.neighbour(-1))),
  find: command("Label", "Find or add a label", [" "], (s) => (s.picker.value = "search"), FLAT),
  pick: command(
    "Label",
    "Take this word as head, then as dependent",
    [" "],
    (s) => pickWord(s, s.ends.value.cursor + 1),
    ["tree"],
  ),
  relabel: command(
    "Label",
    "Change the relation",
    ["Shift+R"],
    (s) => s.attach(s.ends.value.cursor + 1, s.ends.value.cursor),
    ["tree"],
  ),
  accept: command("Label", "Accept this suggestion", ["Shift+A"], (s) => s.accept()),
  remove: command("Label", "Remove or reject", ["Backspace", "Delete"], (s) => s.remove()),
  everywhere: command("Label", "Apply to every occurrence", ["Shift+E"], repeat),
  cancel: command("Label", "Cancel", ["Escape"], (s) => s.cancel()),
  confirm: command("Sentence", "Confirm and go on", ["Enter"], (s) => s.confirm()),
  skip: command("Sentence", "Skip", ["Shift+S"], (s) => s.toggle("skipped")),
  flag: command("Sentence", "Flag for later", ["Shift+F"], (s) => s.toggle("flagged")),
  reopen: command(
    "Sentence",
    "Put back to do",
    ["Shift+O"],
    (s) => s.sentence.status !== "open" && s.toggle(s.sentence.status),
  ),
  note: command("Sentence", "Write a note", ["Shift+N"], focuses("annotate-note")),
  splitWord: command("Sentence", "Split the word", ["Shift+W"], opens("split")),
  joinWords: command("Sentence", "Join words", ["Shift+J"], joinSelectedWords),
  splitSentence: command("Sentence", "Start a new sentence here", ["Shift+B"], splitAtSelection),
  joinSentences: command("Sentence", "Join with the next sentence", ["Shift+M"], joinNextSentence),
  undo: command("Project", "Undo", ["Mod+Z"], (s) => s.travel("undo")),
  redo: command("Project", "Redo", ["Mod+Shift+Z", "Mod+Y"], (s) => s.travel("redo")),
  search: command("Project", "Search", ["/"], focuses("annotate-search")),
  labels: command("Project", "Edit the labels", ["Shift+L"], opens("labels")),
  export: command("Project", "Export", ["Mod+S"], opens("export")),
  keys: command("Project", "Show these keys", ["?"], opens("keys")),
};

export const commandsOf = (kind: Kind) =>
  Object.values(COMMANDS).filter(({ kinds }) => kinds?.includes(kind) ?? true);

let underWay: Promise<unknown> | undefined;

/** Runs an action and shows why if it fails. While a confirmation waits, later keys wait behind it. */
export function perform(action: () => unknown): void {
  const explain = (error: unknown) => (error instanceof Refusal ? toast(error.message) : toastError(error));
  const hold = (work: Promise<unknown>) => {
    const held = work.catch(explain).then(() => {
      if (underWay === held) underWay = undefined;
    });
    underWay = held;
  };
  try {
    const result = underWay ? underWay.then(action) : action();
    if (result instanceof Promise) hold(result);
  } catch (error) {
    explain(error);
  }
}
