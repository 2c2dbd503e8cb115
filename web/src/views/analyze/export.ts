import type { Doc } from "#kakari/document.ts";
import { element } from "#kakari/draw/markup.ts";
import type { DrawOptions } from "#kakari/draw/scene.ts";
import { toSvg } from "#kakari/draw/svg.ts";
import { toTikz } from "#kakari/draw/tikz.ts";
import { save } from "../../ui/files.ts";
import type { MenuItem } from "../../ui/menu.tsx";
import { svgToPng } from "../../ui/png.ts";
import { sizeOf } from "./size.ts";
import { service } from "./state.ts";

const WRAP_WIDTH = 900;
/** A taller picture would have to shrink until it could not be read. */
const TALLEST_PNG = 16_000;

/** The sentences one under another. */
function picture(doc: Doc, options: DrawOptions): string {
  const drawings = doc.sentences.map((sentence) =>
    toSvg(sentence, { ...options, theme: "light", width: WRAP_WIDTH }),
  );
  if (drawings.length === 1) return drawings.join("");
  let [width, height] = [0, 0];
  const placed = drawings.map((svg) => {
    const [size, top] = [sizeOf(svg), height];
    [width, height] = [Math.max(width, size.width), top + size.height + 16];
    return element("g", { transform: `translate(0 ${top})` }, svg);
  });
  return element("svg", { xmlns: "http://www.w3.org/2000/svg", width, height }, placed.join(""));
}

/** Ways to save some sentences as they are drawn, but always for a light background. */
export function exports(doc: Doc, options: DrawOptions, name: string): MenuItem[] {
  const tikz = () => doc.sentences.map((sentence) => toTikz(sentence, options)).join("\n");
  async function png() {
    const svg = picture(doc, options);
    if (sizeOf(svg).height > TALLEST_PNG) {
      throw new Error("This text is too long for one picture. Export it as SVG, or a sentence at a time.");
    }
    save(`${name}.png`, await svgToPng(svg));
  }
  return [
    {
      label: "SVG",
      hint: "for the web",
      run: () => save(`${name}.svg`, picture(doc, options), "image/svg+xml"),
    },
    { label: "PNG", hint: "for slides", run: png },
    {
      label: "TikZ",
      hint: "for LaTeX",
      run: () => save(`${name}.tex`, `% \\usepackage{tikz-dependency}\n${tikz()}`),
    },
    {
      label: "CoNLL-U",
      hint: "for other tools",
      run: async () => save(`${name}.conllu`, await service.toConllu(doc)),
    },
    {
      label: "JSON",
      hint: "for scripts",
      run: () => save(`${name}.json`, JSON.stringify(doc, null, 2), "application/json"),
    },
  ];
}
