// The models that this tab knows: the shipped ones, and any that the user trained or dropped in.

import { signal } from "@preact/signals";
import { KakariError } from "#kakari/error.ts";
import { once } from "#kakari/once.ts";
import { download } from "./downloads.ts";

export interface ModelEntry {
  /** `en`, `ja`, or an id from `addModel`. */
  id: string;
  name: string;
  bytes: () => Promise<Uint8Array>;
}

const files = import.meta.glob<string>("../../models/*/*.kakari", {
  query: "?url",
  import: "default",
  eager: true,
});

/** Whether a file opens as a model does. */
export const looksLikeModel = (bytes: Uint8Array) =>
  new TextDecoder().decode(bytes.subarray(1, 7)) === "KAKARI";

async function downloadModel(url: string, what: string): Promise<Uint8Array> {
  const bytes = await download(url, what);
  if (looksLikeModel(bytes)) return bytes;
  // Such as the sign-in page of a public network, which must not be kept in the model's place.
  throw new KakariError("DOWNLOAD_FAILED", `could not download ${what}: the server sent something else`);
}

const shipped = Object.entries({ en: "English", ja: "Japanese" }).flatMap(([id, name]) => {
  const url = files[`../../models/${id}/${id}.kakari`];
  return url ? [{ id, name, bytes: once(() => downloadModel(url, `the ${name} model`)) }] : [];
});

export const models = signal<ModelEntry[]>(shipped);

/** Offers a model to every view until the tab closes, and returns its id. */
export function addModel(name: string, bytes: Uint8Array): string {
  // Never reused, so that a link from another tab cannot name a different model of this one.
  const id = `own-${Math.random().toString(36).slice(2, 10)}`;
  models.value = [...models.value, { id, name, bytes: async () => bytes }];
  return id;
}

export async function modelBytes(id: string): Promise<Uint8Array> {
  const model = models.peek().find((model) => model.id === id);
  if (!model) throw new KakariError("BAD_MODEL", "the model is not open in this tab: open its file again");
  return model.bytes();
}
