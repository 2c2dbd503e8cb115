import type { ComponentChildren } from "preact";
import { type Command, perform } from "../work/commands.ts";
import { focusEditor, keyCaps } from "../work/keyboard.ts";
import type { Session } from "../work/session.ts";

export function Keys({ chord }: { chord: string }) {
  return (
    <span class="keys">
      {keyCaps(chord).map((cap) => (
        <kbd key={cap}>{cap}</kbd>
      ))}
    </span>
  );
}

/** Runs an action from a click, and gives the keys back to the sentence. */
export function act(action: () => unknown): void {
  focusEditor();
  perform(action);
}

interface Props {
  session: Session;
  command: Command;
  class?: string;
  pressed?: boolean;
  disabled?: boolean;
  children: ComponentChildren;
}

/** A button for a command, which names its key when pointed at. */
export function CommandButton({ session, command, class: style = "", pressed, disabled, children }: Props) {
  return (
    <button
      type="button"
      class={`button ${style}`}
      title={`${command.title} (${keyCaps(command.keys[0]).join("+")})`}
      aria-label={style.includes("icon") ? command.title : undefined}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => act(() => command.run(session))}
    >
      {children}
    </button>
  );
}
