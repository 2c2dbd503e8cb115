import { tint } from "../parts/tint.ts";
import type { Session } from "../work/session.ts";
import { dragToSelect } from "./pointer.ts";

/** Words that wrap, each with its tag below. */
export function TagEditor({ session }: { session: Session }) {
  const marks = new Map(session.shown.value.map((mark) => [mark.first, mark]));
  const { first, last } = session.selection.value;
  return (
    <div class="tags" onPointerDown={(event) => dragToSelect(session, event)}>
      {session.sentence.tokens.map(({ form }, word) => {
        const mark = marks.get(word);
        return (
          <span
            key={word}
            class={`cell ${first <= word && word <= last ? "selected" : ""} ${mark?.suggested ? "suggested" : ""}`}
            data-word={word}
          >
            <span class="word">{form}</span>
            <span
              class={`pill ${!mark ? "missing" : session.isUnsure(mark) ? "unsure" : ""}`}
              style={tint(mark && session.labels.value.get(mark.label))}
            >
              {mark?.label ?? "–"}
            </span>
          </span>
        );
      })}
    </div>
  );
}
