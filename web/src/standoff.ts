import { KakariError } from "#kakari/error.ts";

const stem = ({ name }: File) => name.replace(/\.[^.]*$/, "");
const isStandoff = ({ name }: File) => /\.ann$/i.test(name);

/** The files in the order of their names, with each of brat's `.ann` files joined to its text. */
export function withStandoffs(files: File[]): { file: File; standoff: File | undefined }[] {
  const texts = files
    .filter((file) => !isStandoff(file))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const standoffs = new Map(files.filter(isStandoff).map((file) => [stem(file), file]));
  const lone = [...standoffs.values()].find((file) => !texts.some((text) => stem(text) === stem(file)));
  if (lone)
    throw new KakariError("BAD_INPUT", `${lone.name} needs its text beside it: add ${stem(lone)}.txt`);
  return texts.map((file) => ({ file, standoff: standoffs.get(stem(file)) }));
}
