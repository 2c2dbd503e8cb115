/** The kind of a failure, for programs to act on. Later versions may add codes. */
export type ErrorCode =
  | "BAD_INPUT"
  | "AMBIGUOUS_INPUT"
  | "BAD_DATA"
  | "BAD_OPTION"
  | "BAD_MODEL"
  | "LATER_VERSION"
  | "UNSATISFIABLE"
  | "UNSUPPORTED"
  | "LIMIT"
  | "DOWNLOAD_FAILED"
  | "ABORTED"
  | "CRASHED";

/** The place in the user's input that an error is about. */
export interface Place {
  file?: string | undefined;
  /** Counted from 1. */
  line?: number | undefined;
}

/** Every error that Kakari throws. */
export class KakariError extends Error implements Place {
  override name = "KakariError";
  /** The kind of failure. The message is for people, and may change. */
  readonly code: ErrorCode;
  /** The name of the file at fault, if it was given one. */
  readonly file: string | undefined;
  /** The line at fault, counted from 1. */
  readonly line: number | undefined;

  constructor(code: ErrorCode, message: string, details: Place & ErrorOptions = {}) {
    super(message, details);
    this.code = code;
    this.file = details.file;
    this.line = details.line;
    if (code === "ABORTED") this.name = "AbortError";
  }
}

/** What was thrown, with a trap of the WebAssembly module turned into an error with a code. */
export function explainTrap(thrown: unknown): unknown {
  if (!(thrown instanceof WebAssembly.RuntimeError)) return thrown;
  const message = `the engine stopped (${thrown.message}), perhaps for lack of memory`;
  return new KakariError("CRASHED", message, { cause: thrown });
}

/** Calls into the WebAssembly module. */
export function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (thrown) {
    throw explainTrap(thrown);
  }
}

/** Refuses a number that WebAssembly would silently wrap or round. */
export function count(value: number, name: string): number {
  if (Number.isInteger(value) && value >= 0) return Math.min(value, 2 ** 32 - 1);
  throw new KakariError("BAD_OPTION", `${name} must be a whole number from 0 up, not ${value}`);
}
