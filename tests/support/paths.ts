import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path from the top of the checkout. */
export const repository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A file of tests/inputs. */
export const input = (name: string) => readFileSync(repository(`tests/inputs/${name}`));

/** A file in the folder of corpora beside the checkout, if it is there. */
export function shared(path: string): string | undefined {
  const file = repository(`../shared/${path}`);
  return existsSync(file) ? file : undefined;
}

/** The native command, as `cargo xtask test` builds it. */
export const command = repository(`target/debug/kakari${process.platform === "win32" ? ".exe" : ""}`);
