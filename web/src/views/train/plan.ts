// What the form says is to be trained.

import { computed, signal } from "@preact/signals";
import type { LearnerInfo, OptionInfo } from "#kakari/generated/kakari.js";
import { dataset, type Part } from "./dataset.ts";
import type { NamedFile, OptionFile, Recipe, Task } from "./recipe.ts";
import { desk } from "./workers.ts";

export const learners = signal<LearnerInfo[]>([]);

/** What the user has picked. A pick that the data does not allow gives way to the default. */
export const picked = signal<{ layer?: string; learner?: string; heldOut?: number }>({});

export const target = computed(() => {
  const targets = dataset.value?.train.targets ?? [];
  return targets.find(({ layer }) => layer === picked.value.layer) ?? targets[0];
});

export const task = computed<Task>(() => (target.value?.layer === "tree" ? "parse" : "tag"));
export const candidates = computed(() => learners.value.filter((info) => info.task === task.value));
export const learner = computed(
  () => candidates.value.find(({ name }) => name === picked.value.learner) ?? candidates.value[0],
);

/** The share of the data, in per cent, that stands in for dev data where there is none. */
export const heldOut = computed(() => {
  const sentences = dataset.value?.train.sentences ?? 0;
  return sentences < 2 ? 0 : (picked.value.heldOut ?? (sentences < 1000 ? 20 : 10));
});

/** Each learner keeps its own options, as one name can mean different things to two of them. */
const settings = signal<Record<string, Record<string, string | OptionFile[] | undefined>>>({});
const learnerKey = computed(() => `${task.value} ${learner.value?.name}`);
export const given = computed(() => settings.value[learnerKey.value] ?? {});

export function setOption(name: string, value: string | OptionFile[] | undefined): void {
  const set = value?.length ? value : undefined;
  settings.value = { ...settings.value, [learnerKey.value]: { ...given.value, [name]: set } };
}

export function resetOptions(): void {
  settings.value = { ...settings.value, [learnerKey.value]: {} };
}

/** The options that the form shows; what to predict has a control of its own. */
export const options = computed<OptionInfo[]>(
  () => learner.value?.options.filter(({ name }) => name !== "target") ?? [],
);

export function recipeFor(train: NamedFile, dev?: NamedFile): Recipe {
  const recipe: Recipe = {
    task: task.value,
    learner: learner.value?.name ?? "",
    train,
    dev,
    options: {},
    files: {},
  };
  if (target.value?.field) recipe.options.target = target.value.field;
  for (const { name, default: usual } of options.value) {
    const value = given.value[name];
    if (typeof value === "object") recipe.files[name] = value;
    else if (value?.trim() && value.trim() !== usual) recipe.options[name] = value.trim();
  }
  return recipe;
}

/** A part as one file, which is the user's own where that will do, and a share of it as another. */
async function divided({ files }: Part, stem: string, share: number) {
  const [only] = files;
  if (only && files.length === 1 && !only.standoff && share === 0) return { kept: only, held: undefined };
  return desk.call.divide(files, stem, share);
}

/** The whole recipe. It names plain files only, so that the command can repeat it to the byte. */
export async function wholeRecipe(train: Part, dev: Part | undefined): Promise<Recipe> {
  const draft = recipeFor(train.opening);
  const { kept, held } = await divided(train, "train", dev ? 0 : heldOut.value);
  return { ...draft, train: kept, dev: dev ? (await divided(dev, "dev", 0)).kept : held };
}
