import { stack } from "./arcs.ts";
import { compose, type Drawable, type DrawOptions, valueIn } from "./scene.ts";

const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // LaTeX's default encoding has a straight quote in its typewriter font only.
  '"': "\\texttt{\\symbol{34}}",
  // Two hyphens would join into a dash.
  "-": "-{}",
  // Inside deptext, `\&` separates the columns.
  "&": "\\symbol{38}",
  // After `\&` or `\\`, a bracket would be read as an option.
  "[": "{[}",
  "]": "{]}",
};

function escapeTex(text: string | undefined): string {
  return (text ?? "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\~^<>|"&[\]{}$%#_]|-(?=-)/g, (sign) => COMMANDS[sign] ?? `\\${sign}`);
}

/** A sentence as a `dependency` environment of the LaTeX package tikz-dependency. The tree is drawn as arcs. */
export function toTikz(sentence: Drawable, options: DrawOptions = {}): string {
  const { words, heads, rows, bands, tree, rightToLeft } = compose(sentence, options);
  const column = (word: number) => (rightToLeft ? words.length - word : word + 1);
  const cells = [
    words.map(({ form }) => form),
    ...rows.map((row) => words.map((word) => valueIn(word, row))),
    ...bands.map(({ stretches }) =>
      words.map((_, word) => stretches.find(({ first, last }) => first <= word && word <= last)?.label),
    ),
  ];
  const lines = cells.map((row) => {
    const escaped = row.map((cell) => escapeTex(cell));
    return `  ${(rightToLeft ? escaped.reverse() : escaped).join(" \\& ")} \\\\`;
  });
  const groups = bands.flatMap(({ stretches }, band) =>
    stretches.map(({ first, last }, index) => {
      const [from, to] = [column(first), column(last)].sort((a, b) => a - b);
      return `\\wordgroup{${rows.length + band + 2}}{${from}}{${to}}{span${band}x${index}}`;
    }),
  );
  const arcs = tree === "none" ? [] : stack(heads);
  const rise = (level: number) => 3 * (level + 1);
  const edges = arcs.map(({ dependent, first, last, level }) => {
    const ends = `{${column(first + last - dependent)}}{${column(dependent)}}`;
    return `\\depedge[edge height=${rise(level)}ex]${ends}{${escapeTex(words[dependent]?.deprel)}}`;
  });
  const top = rise(arcs.reduce((highest, { level }) => Math.max(highest, level + 1), 0));
  const roots = words.flatMap(({ deprel }, word) =>
    tree !== "none" && heads[word] === -1
      ? [`\\deproot[edge height=${top}ex]{${column(word)}}{${escapeTex(deprel ?? "root")}}`]
      : [],
  );
  const body = [
    "\\begin{deptext}[column sep=1.2em, row sep=1ex]",
    ...lines,
    "\\end{deptext}",
    ...roots,
    ...edges,
    ...groups,
  ];
  return `\\begin{dependency}\n${body.map((line) => `  ${line}\n`).join("")}\\end{dependency}\n`;
}
