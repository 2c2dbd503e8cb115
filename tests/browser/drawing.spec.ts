// Drawings, measured as a browser lays them out.

import type { Page } from "@playwright/test";
import { toSvg } from "../../wasm/js/draw/svg.ts";
import { expect, test } from "../support/site.ts";

test.beforeEach(({ page }) => page.goto("about:blank"));

const RELATIONS = ["cc", "nsubj:outer", "compound:prt", "obl:unmarked", "det", "WWWWWWWW"];
const TAGS = ["X", "PROPN", "CCONJ", "名詞-普通名詞-サ変可能"];

/** A tree with heads drawn at random, which gives many crossing arcs, and spans with long labels. */
function sentence(forms: string[], length = forms.length) {
  let seed = length;
  const below = (bound: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % bound;
  };
  const order = Array.from({ length }, (_, word) => [below(1000), word])
    .sort(([a], [b]) => a - b)
    .map(([, word]) => word);
  const tokens = Array.from({ length }, (_, word) => ({
    form: forms[word % forms.length],
    lemma: forms[below(forms.length)],
    upos: TAGS[below(TAGS.length)],
    head: word === order[0] ? 0 : order[below(order.indexOf(word))] + 1,
    deprel: RELATIONS[below(RELATIONS.length)],
    start: word,
    end: word + 1,
  }));
  const spans = (size: number, label: string) =>
    tokens.filter((_, word) => word % size === 0).map(({ start }) => ({ label, start, end: start + size }));
  return { tokens, entities: spans(1, "WORK_OF_ART").slice(0, 3), chunks: spans(3, "NP") };
}

const MARKUP = ["<", "&", "%", "\\", '"', "<script>alert(1)</script>", "&amp;", "]]>", "'", "$&"];
const SENTENCES = {
  "100 words": sentence(
    ["a", "I", "Mammoth", "WWW", ",", "internationalisation", "мышь", "👩‍👩‍👧", "தமிழ்"],
    100,
  ),
  Japanese: sentence(["夏目", "漱石", "は", "ロンドン", "へ", "留学", "し", "た", "。"], 30),
  Arabic: sentence(["ذهب", "الولد", "إلى", "المستشفى", "صباحاً", "."]),
  Hebrew: sentence(["הילד", "הלך", "לבית", "הספר", "."]),
  markup: sentence(MARKUP),
};

/** Each label with its box, after a strict XML parse. */
function labels(page: Page, svg: string) {
  return page.evaluate((svg) => {
    const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    if (root.querySelector("parsererror")) throw new Error(root.textContent);
    document.body.replaceChildren(root);
    const box = (element: Element) => element.getBoundingClientRect().toJSON() as DOMRect;
    const all = [...root.querySelectorAll("text")].map((text) => ({
      ...box(text),
      text: text.textContent,
      isForm: text.matches(".form"),
      size: Number(text.getAttribute("font-size")),
    }));
    return { frame: box(root), all };
  }, svg);
}

for (const [name, drawn] of Object.entries(SENTENCES)) {
  test(`no labels overlap, and none is cut off: ${name}`, async ({ page }) => {
    for (const tree of ["arcs", "top-down", "none"] as const) {
      const svg = toSvg(drawn, { tree, rows: ["upos", "lemma"], chunks: true, width: 360 });
      const { frame, all } = await labels(page, svg);
      expect(all.filter(({ isForm }) => isForm).map(({ text }) => text)).toEqual(
        drawn.tokens.map(({ form }) => form),
      );
      // A text's box includes its font's line spacing, so its ink is taken to be one em high.
      const middle = ({ top, bottom }: DOMRect) => (top + bottom) / 2;
      const overlaps = all.flatMap((a, index) =>
        all
          .slice(0, index)
          .filter(
            (b) =>
              a.left < b.right && b.left < a.right && Math.abs(middle(a) - middle(b)) < (a.size + b.size) / 2,
          )
          .map((b) => `${tree}: ${a.text} and ${b.text}`),
      );
      expect(overlaps).toEqual([]);
      const outside = (box: DOMRect) =>
        box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
      expect(all.filter(outside)).toEqual([]);
    }
  });
}

test("right-to-left words run from the right", async ({ page }) => {
  for (const [name, sign] of [
    ["Arabic", -1],
    ["Hebrew", -1],
    ["Japanese", 1],
  ] as const) {
    const [first, second] = (await labels(page, toSvg(SENTENCES[name]))).all.filter(({ isForm }) => isForm);
    expect(Math.sign(second.left - first.left), name).toBe(sign);
  }
});

test("characters that XML cannot hold do not break the file", async ({ page }) => {
  const { all } = await labels(page, toSvg({ tokens: [{ form: "a\0\u001b\ud800\uffff" }] }));
  expect(all[0].text).toBe(`a${"\ufffd".repeat(4)}`);
});

test("a page that runs from right to left does not turn other words round", async ({ page }) => {
  await page.setContent(`<body dir="rtl">${toSvg({ tokens: [{ form: "'s", xpos: "PRP$" }] })}`);
  const inOrder = (texts: SVGTextElement[]) =>
    texts.map((text) => text.getExtentOfChar(0).x < text.getExtentOfChar(text.getNumberOfChars() - 1).x);
  expect(await page.locator("text").evaluateAll(inOrder)).toEqual([true, true]);
});
