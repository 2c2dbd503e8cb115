// Finds the bytes of the module and of models: over HTTP in a browser, and on disk in Node.

import { KakariError } from "./error.ts";

// Each URL is spelt out so that bundlers see the file and copy it. None is fetched until it is asked for.
export function moduleUrl(name: "analyzer" | "full"): URL {
  if (name === "analyzer") return new URL("./analyzer/kakari_bg.wasm", import.meta.url);
  return new URL("./generated/kakari_bg.wasm", import.meta.url);
}

export function modelUrl(name: string): URL | undefined {
  if (name === "en") return new URL("./models/en.kakari", import.meta.url);
  if (name === "ja") return new URL("./models/ja.kakari", import.meta.url);
  return undefined;
}

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): {
    readFile(path: string | URL, options: { signal?: AbortSignal }): Promise<Uint8Array<ArrayBuffer>>;
  };
}

// Not an import, which a bundler would try to follow.
const disk = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.("node:fs/promises");

export async function fetchBytes(
  source: string | URL,
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const address = String(source);
  try {
    if (disk && !/^(https?|data|blob):/i.test(address)) {
      return await disk.readFile(address.startsWith("file:") ? new URL(address) : address, { signal });
    }
    const response = await fetch(source, { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    if (signal?.aborted) throw new KakariError("ABORTED", "loading was cancelled", { cause });
    const hint = /^\w+$/.test(address) ? '; the built-in models are "en" and "ja"' : "";
    throw new KakariError("DOWNLOAD_FAILED", `cannot load ${address}: ${(cause as Error).message}${hint}`, {
      cause,
    });
  }
}
