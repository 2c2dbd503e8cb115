import type { FileData, ReadOptions } from "#kakari/files.ts";
import { withStandoffs } from "../../../standoff.ts";

/** The user's files, as a worker takes them. */
export function fileData(files: File[], options: ReadOptions = {}): Promise<FileData[]> {
  return Promise.all(
    withStandoffs(files).map(async ({ file, standoff }) => ({
      ...options,
      name: file.name,
      content: await file.arrayBuffer(),
      standoff: await standoff?.arrayBuffer(),
    })),
  );
}
