// All that decides a run, and the command and the JavaScript that repeat it.

import type { Job } from "#kakari/train.ts";

export interface NamedFile {
  name: string;
  content: Uint8Array;
}

/** A file that an option takes. `label` is the NAME of an option of the form NAME=FILE. */
export interface OptionFile extends NamedFile {
  label?: string;
}

export type Task = "tag" | "parse";

export interface Recipe {
  task: Task;
  learner: string;
  train: NamedFile;
  dev: NamedFile | undefined;
  /** Only those that are not at their defaults. */
  options: Record<string, string>;
  files: Record<string, OptionFile[]>;
}

export const MODEL_FILE = "model.kakari";

export function toJob({ options, files, ...job }: Recipe): Job {
  const attached = Object.entries(files).map(([option, list]) => [
    option,
    list.map(({ name, label, content }) => ({ name: label ?? name, content })),
  ]);
  return { ...job, options: { ...options, ...Object.fromEntries(attached) } };
}

export const filesOf = ({ train, dev, files }: Recipe): NamedFile[] => [
  train,
  ...(dev ? [dev] : []),
  ...Object.values(files).flat(),
];

const forShell = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
// A name that starts with a dash would be read as a flag.
const asPath = (name: string) => name.replace(/^-/, "./-");

export function command({ task, learner, train, dev, options, files }: Recipe): string {
  const flags = [
    ["task", task],
    ["learner", learner],
    ["train", asPath(train.name)],
    ...(dev ? [["dev", asPath(dev.name)]] : []),
    ...Object.entries(options),
    ...Object.entries(files).flatMap(([option, list]) =>
      list.map(({ name, label }) => [option, label ? `${label}=${name}` : asPath(name)]),
    ),
    ["out", MODEL_FILE],
  ];
  return ["kakari train", ...flags.map(([name, value = ""]) => `--${name} ${forShell(value)}`)].join(
    " \\\n  ",
  );
}

export function javascript({ task, learner, train, dev, options, files }: Recipe): string {
  const text = JSON.stringify;
  const file = ({ name, label }: OptionFile) =>
    `{ name: ${text(label ?? name)}, content: await readFile(${text(name)}) }`;
  const given = [
    ...Object.entries(options).map(([name, value]) => `${text(name)}: ${text(value)}`),
    ...Object.entries(files).map(([name, list]) => `${text(name)}: [${list.map(file).join(", ")}]`),
  ];
  return [
    'import { readFile, writeFile } from "node:fs/promises";',
    'import { train } from "kakari";',
    "",
    "const model = await train({",
    `  task: ${text(task)},`,
    `  learner: ${text(learner)},`,
    `  train: ${file(train)},`,
    ...(dev ? [`  dev: ${file(dev)},`] : []),
    ...(given.length > 0 ? ["  options: {", ...given.map((option) => `    ${option},`), "  },"] : []),
    "});",
    `await writeFile(${text(MODEL_FILE)}, model.toBytes());`,
  ].join("\n");
}
