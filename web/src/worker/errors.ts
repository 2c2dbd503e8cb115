// Comlink keeps only the message of an error. This keeps its code and place too, and names a trap.

import { transferHandlers } from "comlink";
import { explainTrap, KakariError, type Place } from "#kakari/error.ts";

interface Sent extends Place {
  name: string;
  message: string;
  stack: string | undefined;
  code: KakariError["code"] | undefined;
}

const standard = transferHandlers.get("throw");

transferHandlers.set("throw", {
  canHandle: (value): value is unknown => standard?.canHandle(value) ?? false,
  serialize(thrown) {
    const error = explainTrap((thrown as { value: unknown }).value);
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    const { code, file, line } = error instanceof KakariError ? error : ({} as Partial<KakariError>);
    return [{ name, message, stack, code, file, line } satisfies Sent, []];
  },
  deserialize(sent) {
    const { name, message, stack, code, file, line } = sent as Sent;
    const error = code ? new KakariError(code, message, { file, line }) : new Error(message);
    throw Object.assign(error, { name, stack });
  },
});
