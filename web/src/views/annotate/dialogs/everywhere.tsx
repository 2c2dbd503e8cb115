import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { counted } from "../../../ui/counting.ts";
import { Dialog } from "../../../ui/dialog.tsx";
import { toast } from "../../../ui/toast.tsx";
import { plain, quote, repeats, withMarks } from "../data/marks.ts";
import { isConfirmed, type Mark } from "../data/schema.ts";
import { InContext } from "../parts/in-context.tsx";
import type { DialogProps } from "./props.ts";

const PREVIEWED = 6;

/** Shows where a label would go before it goes there. Confirmed sentences change only if the user says so. */
export function EverywhereDialog({ session, close }: DialogProps) {
  const sentences = session.project.sentences.value;
  const [source, mark] = useMemo(
    () => [session.sentence, plain(session.focused.value as Mark)] as const,
    [session],
  );
  const found = useMemo(
    () =>
      sentences
        .map((sentence) => ({ sentence, marks: repeats(source, mark, sentence) }))
        .filter(({ marks }) => marks.length > 0),
    [sentences, source, mark],
  );
  const all = useSignal(false);
  const held = found.filter(({ sentence }) => isConfirmed(sentence) && sentence !== source);
  const chosen = all.value
    ? found
    : found.filter(({ sentence }) => !isConfirmed(sentence) || sentence === source);
  const count = chosen.reduce((sum, { marks }) => sum + marks.length, 0);

  function apply() {
    session.project.edit(
      "labelling of every occurrence",
      chosen.map(({ sentence, marks }) => withMarks(sentence, marks)),
    );
    session.cancel();
    toast(`Labelled ${counted(count, "occurrence")}.`);
    close();
  }

  return (
    <Dialog title={`Label every “${quote(source, mark)}” as ${mark.label}`} close={close}>
      {count === 0 && (
        <p class="muted">No other occurrence needs it{held.length > 0 && " outside confirmed sentences"}.</p>
      )}
      <ul class="occurrences">
        {chosen.slice(0, PREVIEWED).map(({ sentence, marks }) => (
          <li key={sentence.id}>
            <InContext sentence={sentence} range={marks[0] as Mark} />
          </li>
        ))}
        {chosen.length > PREVIEWED && (
          <li class="muted">and {counted(chosen.length - PREVIEWED, "more sentence")}</li>
        )}
      </ul>
      {held.length > 0 && (
        <label class="row">
          <input
            type="checkbox"
            checked={all.value}
            onChange={({ currentTarget }) => (all.value = currentTarget.checked)}
          />
          Also change {counted(held.length, "confirmed sentence")}
        </label>
      )}
      <div class="row actions">
        <button type="button" class="button primary" data-first disabled={count === 0} onClick={apply}>
          Label {counted(count, "occurrence")}
        </button>
      </div>
    </Dialog>
  );
}
