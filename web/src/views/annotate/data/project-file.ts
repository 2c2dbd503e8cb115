// The one file that backs up and restores a whole project. docs/annotate.md describes it.

import * as v from "valibot";
import { KakariError } from "#kakari/error.ts";
import { labelCounts, withLabels } from "./labels.ts";
import { type Contents, type Kind, type Sentence, sentenceSchema, settingsSchema } from "./schema.ts";

const FORMAT = "kakari-project";
const VERSION = 1;

export const PROJECT_EXTENSION = ".kakari.json";

const envelope = v.object({
  format: v.literal(FORMAT),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
});
const body = v.object({
  settings: settingsSchema,
  sentences: v.pipe(v.array(sentenceSchema), v.minLength(1)),
  model: v.optional(v.string()),
});

/** A sentence a line, so that two versions of a file can be compared. */
export function projectFile({ settings, sentences, model }: Contents): string {
  const head = JSON.stringify({
    format: FORMAT,
    version: VERSION,
    settings,
    model: model && toBase64(model),
  });
  return `${head.slice(0, -1)},"sentences":[\n${sentences.map((sentence) => JSON.stringify(sentence)).join(",\n")}\n]}\n`;
}

export async function isProjectFile(file: File): Promise<boolean> {
  return (
    file.name.endsWith(PROJECT_EXTENSION) ||
    /"format"\s*:\s*"kakari-project"/.test(await file.slice(0, 200).text())
  );
}

/** Checks all of a file before any of it is used. */
export function readProjectFile(text: string, name: string): Contents {
  const damaged = (cause: string) => new KakariError("BAD_INPUT", `${name} cannot be restored: ${cause}`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw damaged("it is cut off, or is not JSON");
  }
  if (!v.is(envelope, json)) throw damaged("it is not a Kakari project file");
  if (json.version > VERSION) {
    throw new KakariError(
      "LATER_VERSION",
      `${name} has version ${json.version}, and this Kakari reads up to ${VERSION}: upgrade Kakari`,
    );
  }
  const { success, output, issues } = v.safeParse(body, json, { abortEarly: true });
  if (!success) throw damaged(`${v.getDotPath(issues[0])} is missing or wrong`);
  const { settings, sentences } = output;
  sentences.forEach((sentence, place) => {
    const fault = faultIn(sentence, sentences[place - 1], settings.kind);
    if (fault) throw damaged(`sentence ${place + 1} ${fault}`);
  });
  if (new Set(settings.labels.map(({ name }) => name)).size < settings.labels.length)
    throw damaged("two labels have one name");
  settings.labels = withLabels(settings.labels, labelCounts(sentences).keys(), settings.kind);
  try {
    return { settings, sentences, model: output.model === undefined ? undefined : fromBase64(output.model) };
  } catch {
    throw damaged("its model is not in Base64");
  }
}

function faultIn(sentence: Sentence, previous: Sentence | undefined, kind: Kind): string | undefined {
  const { id, text, tokens, marks, multiwords = [], emptyNodes = [] } = sentence;
  const words = tokens.length;
  if (previous && id !== previous.id + previous.text.length)
    return "does not start where the one before ends";
  if (tokens.some(({ start, end }) => start > end || end > text.length)) return "has a word outside its text";
  if ([...tokens, ...marks].some(({ head = 0 }) => head > words)) return "has a head that is no word";
  if (marks.some(({ first, last }) => first > last || last >= words)) return "has a label outside its words";
  if (
    marks.some(
      ({ first, last, head }) =>
        (kind !== "spans" && first !== last) || (kind === "tree") === (head === undefined),
    )
  ) {
    return "has a label of another kind of project";
  }
  if (
    multiwords.some(({ first, last }) => first < 1 || first > last || last > words) ||
    emptyNodes.some(({ after }) => after > words)
  ) {
    return "has a multiword token or an empty node outside its words";
  }
  return undefined;
}

function toBase64(bytes: Uint8Array): string {
  const PIECE = 0x4000;
  let binary = "";
  for (let at = 0; at < bytes.length; at += PIECE)
    binary += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  return btoa(binary);
}

const fromBase64 = (text: string) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
