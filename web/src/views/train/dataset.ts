// The data that is open, and where it can come from.

import { signal } from "@preact/signals";
import { KakariError } from "#kakari/error.ts";
import english from "../../samples/english.conllu?raw";
import japanese from "../../samples/japanese.conllu?raw";
import { withStandoffs } from "../../standoff.ts";
import { projectCorpus } from "../annotate/handoff.ts";
import { bytes } from "./format.ts";
import { available, refusalToRead } from "./memory.ts";
import type { NamedFile } from "./recipe.ts";
import type { survey } from "./service.ts";
import { desk } from "./workers.ts";

type Source = NamedFile & { standoff?: Uint8Array };

export interface Part extends ReturnType<typeof survey> {
  name: string;
  files: Source[];
}

export interface Dataset {
  train: Part;
  dev?: Part;
  /** Said of the data wherever it is shown. */
  note?: string;
}

export const SAMPLES = [
  {
    id: "english",
    title: "English sample",
    about: "210 sentences with tags, entities, chunks and trees",
    text: english,
  },
  {
    id: "japanese",
    title: "Japanese sample",
    about: "60 sentences with tags, entities and trees",
    text: japanese,
  },
];

export const dataset = signal<Dataset | undefined>(undefined);
export const opening = signal<{ busy: boolean; error?: unknown }>({ busy: false });

/** Names such as `en-dev.conllu`, `valid.txt` and `esp.testa`. */
const DEV_NAME = /(^|[^a-z])(dev(el)?|valid(ation)?|test[ab]?|held-out)([^a-z]|$)/i;

export async function contentOf(file: File): Promise<NamedFile> {
  if (file.size > available() / 4) {
    const most = bytes(available() / 4);
    throw new KakariError(
      "LIMIT",
      `${file.name} has ${bytes(file.size)}, and a file of up to ${most} would fit in this tab`,
    );
  }
  return { name: file.name, content: new Uint8Array(await file.arrayBuffer()) };
}

const sourcesOf = (files: File[]): Promise<Source[]> =>
  Promise.all(
    withStandoffs(files).map(async ({ file, standoff }) => ({
      ...(await contentOf(file)),
      standoff: standoff && (await contentOf(standoff)).content,
    })),
  );

async function part(files: Source[]): Promise<Part> {
  let words = 0;
  for (const file of files) words += await desk.call.countWords(file);
  const refused = refusalToRead(words);
  if (refused) throw refused;
  const name = files.length === 1 ? (files[0]?.name ?? "") : `${files.length} files`;
  const facts = await desk.call.survey(files);
  if (facts.targets.length === 0)
    throw new KakariError("BAD_DATA", `${name}: there are no labels or trees here to learn from`);
  return { ...facts, name, files };
}

let latest = 0;

/** Data that cannot be opened leaves the old data in place. */
async function open(load: () => Promise<Dataset>): Promise<void> {
  const ticket = ++latest;
  opening.value = { busy: true };
  try {
    const opened = await load();
    if (ticket !== latest) return;
    dataset.value = opened;
    opening.value = { busy: false };
  } catch (error) {
    if (ticket === latest) opening.value = { busy: false, error };
  }
}

const fromText = (name: string, text: string) => part([{ name, content: new TextEncoder().encode(text) }]);

export const openSample = ({ id, text }: (typeof SAMPLES)[number]) =>
  open(async () => ({
    train: await fromText(`${id}-sample.conllu`, text),
    note: "Written for Kakari, and model-labelled.",
  }));

export const openProject = (id: string) =>
  open(async () => {
    const { name, conllu } = await projectCorpus(id);
    return {
      train: await fromText(`${name.replace(/[\\/]/g, "-")}.conllu`, conllu),
      note: "The confirmed sentences of an Annotate project.",
    };
  });

/** Of several files, those whose names say so are the dev data. */
export async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  await open(async () => {
    const sources = await sourcesOf(files);
    const dev = sources.filter(({ name }) => DEV_NAME.test(name));
    const train = sources.filter((source) => !dev.includes(source));
    return dev.length > 0 && train.length > 0
      ? { train: await part(train), dev: await part(dev) }
      : { train: await part(sources) };
  });
}

export async function openDevFiles(files: File[]): Promise<void> {
  const now = dataset.peek();
  if (now && files.length > 0) await open(async () => ({ ...now, dev: await part(await sourcesOf(files)) }));
}
