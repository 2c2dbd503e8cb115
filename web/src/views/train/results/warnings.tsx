import { counted } from "../format.ts";

const SHOWN = 50;

export function Warnings({ messages }: { messages: readonly string[] }) {
  if (messages.length === 0) return null;
  return (
    <details class="notice warn warnings" open={messages.length <= 2}>
      <summary>{counted(messages.length, "warning")}</summary>
      <ul>
        {[...new Set(messages)].slice(0, SHOWN).map((message) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </details>
  );
}
