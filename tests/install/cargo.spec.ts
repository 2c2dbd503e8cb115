import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { repository } from "../support/paths.ts";

test.describe.configure({ mode: "default" });

// What can break is the manifest and the files that are built in, so the build is as cheap as can be:
// the dependencies are those that the other tests compiled, and Kakari's own crates are not optimised.
const CHEAP = [
  ...["--debug", "--locked", "--quiet", "--target-dir", repository("target")],
  ...["kakari", "kakari-core"].flatMap((crate) => ["--config", `profile.dev.package.${crate}.opt-level=0`]),
];

const SOURCES = {
  "a path": ["--path", repository("cli")],
  "a git URL": ["--git", pathToFileURL(repository("")).href, "kakari"],
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`the command installs from ${name}, with its English model`, () => {
    test.skip(source[0] === "--git" && !existsSync(repository(".git")), "this is not a git checkout");
    const root = mkdtempSync(join(tmpdir(), "kakari-"));
    try {
      execFileSync("cargo", ["install", "--root", root, ...CHEAP, ...source], { cwd: root, stdio: "pipe" });
      const options = { cwd: root, input: "The dog barked.\n", encoding: "utf8" } as const;
      const output = execFileSync(join(root, "bin/kakari"), ["annotate", "--model", "en"], options);
      expect(output).toMatch(/^2\tdog\tdog\tNOUN\t.*\t3\tnsubj\t/m);
    } finally {
      rmSync(root, { recursive: true });
    }
  });
}
