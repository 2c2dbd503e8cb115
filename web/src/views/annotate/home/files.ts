import type { FileData, ReadOptions } from "#kakari/files.ts";

const stem = ({ name }: File) => name.replace(/\.[^.]*$/, "");
const isStandoff = ({ name }: File) => /\.ann$/i.test(name);

/** The files in the order of their names, with each of brat's `.ann` files joined to its text. */
export function fileData(files: File[], options: ReadOptions = {}): Promise<FileData[]> {
  const texts = files
    .filter((file) => !isStandoff(file))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const standoffs = new Map(files.filter(isStandoff).map((file) => [stem(file), file]));
  const lone = [...standoffs.values()].find((file) => !texts.some((text) => stem(text) === stem(file)));
  if (lone) throw new Error(`${lone.name} needs its text beside it: add ${stem(lone)}.txt`);
  return Promise.all(
    texts.map(async (file) => ({
      ...options,
      name: file.name,
      content: await file.arrayBuffer(),
      standoff: await standoffs.get(stem(file))?.arrayBuffer(),
    })),
  );
}
