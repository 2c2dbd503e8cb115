// The packed npm package, installed in a project outside the checkout as a user would have it.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import type * as Kakari from "../../wasm/js/index.ts";
import { command, repository } from "./paths.ts";

export { expect };

export interface Project {
  path(file?: string): string;
  /** Returns the file's path. */
  write(file: string, content: string | Uint8Array): string;
  /** Runs a program in the project, and returns what it printed. */
  run(program: string, args: string[], input?: string): string;
  /** Runs the native command. */
  kakari(args: string[], input?: string): string;
}

interface Fixtures {
  project: Project;
  kakari: typeof Kakari;
  en: Kakari.Model;
  ja: Kakari.Model;
}

export const test = base.extend<object, Fixtures>({
  project: [
    async ({ browserName: _ }, use) => {
      const folder = mkdtempSync(join(tmpdir(), "kakari-"));
      const project: Project = {
        path: (file = "") => join(folder, file),
        write(file, content) {
          mkdirSync(dirname(project.path(file)), { recursive: true });
          writeFileSync(project.path(file), content);
          return project.path(file);
        },
        run: (program, args, input) =>
          execFileSync(program, args, {
            cwd: folder,
            input,
            encoding: "utf8",
            stdio: "pipe",
            maxBuffer: 1 << 28,
          }),
        kakari: (args, input) => project.run(command, args, input),
      };
      project.write("package.json", '{ "type": "module" }');
      project.run("npm", ["install", "--offline", "--no-audit", repository("dist/kakari.tgz")]);
      await use(project);
      rmSync(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
  kakari: [
    async ({ project }, use) =>
      use(await import(pathToFileURL(project.path("node_modules/kakari/index.js")).href)),
    { scope: "worker" },
  ],
  en: [async ({ kakari }, use) => use(await kakari.load("en")), { scope: "worker" }],
  ja: [async ({ kakari }, use) => use(await kakari.load("ja")), { scope: "worker" }],
});

/** The code of the error that some work throws or rejects with. */
export async function codeOf(work: () => unknown): Promise<string | undefined> {
  try {
    await work();
  } catch (error) {
    expect(error).toBeInstanceOf(Error);
    return (error as Kakari.KakariError).code ?? String(error);
  }
  return undefined;
}
