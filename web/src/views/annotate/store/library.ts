// The projects of this browser, and those that this tab has open. Tabs tell each other of every write.

import { signal } from "@preact/signals";
import { save } from "../../../ui/files.ts";
import { PROJECT_EXTENSION, projectFile } from "../data/project-file.ts";
import type { Contents } from "../data/schema.ts";
import { fileStem } from "../data/wording.ts";
import {
  Conflict,
  deleteStored,
  type Header,
  loadProject,
  type Revision,
  storedHeaders,
} from "./database.ts";
import { Project } from "./project.ts";

/** They stay until the tab closes, with their history and with anything that could not be saved. */
const open = new Map<string, Project>();
const channel = new BroadcastChannel("kakari-annotate");
const announce = (news: Revision | { deleted: string }) => channel.postMessage(news);

/** Changes whenever the list of projects may have. */
export const libraryChanges = signal(0);
/** Whether the browser has promised not to clear the projects when it runs short of space. */
export const persistent = signal<boolean>();

channel.onmessage = ({ data }: MessageEvent<Revision | { deleted: string }>) => {
  libraryChanges.value++;
  const project = open.get("deleted" in data ? data.deleted : data.header.id);
  if (!project) return;
  if ("deleted" in data) project.failure.value = new Conflict();
  else project.follow(data).catch((error) => (project.failure.value = error));
};

addEventListener("beforeunload", (event) => {
  if ([...open.values()].some((project) => project.unsaved.peek())) event.preventDefault();
});

function askToPersist(): void {
  // Absent on plain HTTP.
  const asking = navigator.storage?.persist?.() ?? Promise.resolve(false);
  void asking.catch(() => false).then((granted) => (persistent.value = granted));
}

/** The latest first, with those that exist only in this tab. `failure` says why the stored ones are missing. */
export async function listHeaders(): Promise<{
  headers: (Header & { unsaved?: true })[];
  failure?: unknown;
}> {
  const troubled = [...open.values()].filter((project) => project.failure.peek() && project.unsaved.peek());
  const own = troubled.map(({ header }) => ({ ...header, unsaved: true as const }));
  try {
    const stored = await storedHeaders();
    return { headers: [...own, ...stored.filter(({ id }) => !own.some((header) => header.id === id))] };
  } catch (failure) {
    return { headers: own, failure };
  }
}

export function createProject(contents: Contents): Project {
  const id = [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join("");
  const project = new Project(id, contents, 0, announce);
  open.set(id, project);
  askToPersist();
  return project;
}

export async function openProject(id: string): Promise<Project> {
  const stored = open.has(id) ? undefined : await loadProject(id);
  if (stored && !open.has(id)) open.set(id, new Project(id, stored, stored.revision, announce));
  const project = open.get(id);
  if (!project) throw new Error("This project is not in this browser. Restore it from its project file.");
  if (persistent.peek() === undefined) askToPersist();
  return project;
}

/** Keeps this tab's version of a project as a new one, and leaves the stored version as it is. */
export function keepAsCopy({ id, contents }: Project): Project {
  open.delete(id);
  return createProject({
    ...contents,
    settings: { ...contents.settings, name: `${contents.settings.name} (copy)` },
  });
}

export async function deleteProject(id: string): Promise<void> {
  if (open.get(id)?.header.revision !== 0) await deleteStored(id);
  open.delete(id);
  announce({ deleted: id });
  libraryChanges.value++;
}

export function downloadProject({ contents }: Project): void {
  save(fileStem(contents.settings.name) + PROJECT_EXTENSION, projectFile(contents), "application/json");
}

/** Why storage failed, as the start of a sentence. */
export function storageFault(error: unknown): string {
  if (error instanceof Conflict) return "Another tab changed or deleted this project";
  const name = error instanceof Error ? error.name : "";
  if (name === "QuotaExceededError") return "The browser’s storage is full";
  if (name === "VersionError") return "A later version of Kakari has upgraded this browser’s projects";
  return "The browser does not allow this page to use its storage";
}
