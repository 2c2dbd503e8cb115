// The pieces that every drawing is made of.

export const FONT = "'Inter Variable', Inter, 'Helvetica Neue', Helvetica, Arial, sans-serif";

/** Type sizes, in pixels. */
export const SIZE = { word: 17, note: 12, label: 11.5, tag: 10.5 };

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that is safe in XML or HTML, in an element or in an attribute. XML cannot hold control characters. */
function escapeXml(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (found) =>
    /[\t\n\r]/.test(found) ? " " : (ENTITIES[found] ?? "\ufffd"),
  );
}

type Attributes = Record<string, string | number | undefined>;

export const round = (value: number) => Math.round(value * 10) / 10;

/** An element. `content` is markup, so any text in it must be escaped already. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let open = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    open += ` ${key}="${typeof value === "number" ? round(value) : escapeXml(value)}"`;
  }
  return content ? `${open}>${content}</${name}>` : `${open}/>`;
}

/** Text centred on a point. */
export function text(content: string, x: number, y: number, size: number, more: Attributes = {}): string {
  if (!content) return "";
  return element("text", { x, y: y + size * 0.36, "font-size": size, ...more }, escapeXml(content));
}

/** A line in the current colour: path`M${x} ${y}…`. */
export function path(commands: TemplateStringsArray, ...values: number[]): string {
  return String.raw(commands, ...values.map(round));
}

/** A tinted box around a point, for a label to stand on. */
export function chip(x: number, y: number, width: number, height: number, radius: number): string {
  const box = { x: x - width / 2, y: y - height / 2, width, height, rx: radius };
  return element("rect", { class: "chip", ...box, "fill-opacity": "0.12" });
}

const WIDTHS: [RegExp, number][] = [
  [/[\p{Mn}\p{Me}\p{Cf}]/u, 0],
  [/[iljI.,:;'|!‘’]/, 0.3],
  [/[ftr()[\]/\\ ]/, 0.42],
  [/[mwMW@%—…жмшщыюфЖМШЩЫЮФ]/, 0.98],
  [/[a-z]/, 0.61],
  [/[ -@]/, 0.66],
  [/[ -\u06ff‐-‟]/, 0.73],
  [/[\u2e80-\ud7af\uff00-\uffef]/, 1],
];
const known = new Map<string, number>();

/**
 * A generous estimate of a text's width. No font is consulted, so a drawing is the same everywhere,
 * and the gaps between labels absorb the difference between fonts.
 */
export function widthOf(content: string, size: number): number {
  let total = 0;
  for (const letter of content) {
    let width = known.get(letter);
    if (width === undefined) {
      width = WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 1.3;
      known.set(letter, width);
    }
    total += width;
  }
  return total * size;
}

/** Whether most of the letters are of a script that runs from right to left. */
export function isRightToLeft(words: string): boolean {
  const leftward = words.match(/[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/gu);
  return leftward !== null && leftward.length * 2 > (words.match(/\p{L}/gu)?.length ?? 0);
}
