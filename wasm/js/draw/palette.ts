// Okabe and Ito's hues, which colour-blind readers can tell apart, made dark or light enough to read as text.
// Colour only ever repeats what a label says.

export type Theme = "light" | "dark";

const COLOURS = {
  light: ["#0a62a3", "#ad4300", "#056d50", "#9c3d78", "#805800", "#5b5f6d"],
  dark: ["#7dbdf5", "#ffa06b", "#55d3ab", "#eda0cb", "#ebc766", "#a2a8b9"],
};
const GREY = 5;

export const INK = { light: "#1b1d26", dark: "#eceef4" };
export const MUTED = { light: "#5b5f6d", dark: "#a2a8b9" };

const FAMILIES = [
  "NOUN PROPN PRON NP PER PERSON",
  "VERB AUX VP ORG",
  "ADJ ADV ADJP ADVP LOC GPE",
  "NUM INTJ SYM MISC",
  "ADP SCONJ CCONJ PART PP SBAR PRT",
  "DET PUNCT X O",
];
const fixed = new Map(FAMILIES.flatMap((labels, hue) => labels.split(" ").map((label) => [label, hue])));

/** The colour of a label: always the same one, and shared by its `B-` and `I-` forms. */
export function colourOf(label: string | undefined, theme: Theme): string {
  const name = label?.replace(/^[BIESLU]-/, "") ?? "O";
  const hash = () => [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 65_521, 0);
  return COLOURS[theme][fixed.get(name) ?? hash() % GREY] as string;
}
