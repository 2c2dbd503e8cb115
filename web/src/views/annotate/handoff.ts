// A project's confirmed sentences, for the Train view.

import { inWorker } from "./loop/workers.ts";
import { listHeaders, openProject } from "./store/library.ts";

/** The projects, each with the number of its confirmed sentences. */
export async function listProjects(): Promise<{ id: string; name: string; sentences: number }[]> {
  const { headers } = await listHeaders();
  return headers.map(({ id, settings, confirmed }) => ({ id, name: settings.name, sentences: confirmed }));
}

export async function projectCorpus(id: string): Promise<{ name: string; conllu: string }> {
  const { settings, sentences } = (await openProject(id)).contents;
  const { text } = await inWorker((call) => call.trainingData(sentences, settings));
  return { name: settings.name, conllu: text };
}
