import { CircleAlert } from "lucide-preact";

/** What was thrown, as a sentence. */
export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // A message may start with a file's name, which must stay as it is.
  const opening = message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(opening) ? opening : `${opening}.`;
}

/** An error in place, with a way to try again if there is one. */
export function Failure({ error, retry }: { error: unknown; retry?: () => void }) {
  return (
    <div class="notice bad" role="alert">
      <CircleAlert aria-hidden="true" />
      <span class="spacer">{messageOf(error)}</span>
      {retry && (
        <button type="button" class="button small" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}
