import startFull from "./generated/kakari.js";

const memories = new Set<WebAssembly.Memory>();

/** Starts a WebAssembly module, by default the full one. Everything that calls into it must wait for this. */
export async function instantiate(
  source: WebAssembly.Module | BufferSource,
  start = startFull,
): Promise<void> {
  memories.add((await start({ module_or_path: source })).memory);
}

/** The bytes of memory that WebAssembly holds. It never gives any back. */
export function memoryUsage(): number {
  return [...memories].reduce((sum, { buffer }) => sum + buffer.byteLength, 0);
}
