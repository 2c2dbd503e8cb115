// What a service can ask of the page. Runs in the worker.

import { Model } from "#kakari/model.ts";

type ModelBytes = (id: string) => Promise<Uint8Array>;

let fromPage: ModelBytes;
const loaded = new Map<string, Promise<Model>>();

export function attach(source: ModelBytes): void {
  fromPage = source;
}

/** One of the page's `models`, compiled on first use and then kept. */
export function model(id: string): Promise<Model> {
  let found = loaded.get(id);
  if (!found) {
    found = fromPage(id).then((bytes) => Model.fromBytes(bytes));
    loaded.set(id, found);
    found.catch(() => loaded.delete(id));
  }
  return found;
}
