import init from "./generated/kakari.js";

let memory: WebAssembly.Memory | undefined;

/** Starts the WebAssembly module. Everything that calls into it must wait for this. */
export async function instantiate(source: WebAssembly.Module | BufferSource): Promise<void> {
  ({ memory } = await init({ module_or_path: source }));
}

/** The bytes of memory that the WebAssembly module holds. It never gives any back. */
export function memoryUsage(): number {
  return memory?.buffer.byteLength ?? 0;
}
