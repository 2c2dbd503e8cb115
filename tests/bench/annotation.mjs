// Measures the Annotate view in Chromium, with a scripted annotator that reads the page and presses its keys.
//
//   node tests/bench/annotation.mjs --corpora DIR [--spans 1000] [--trees 50] [--large 20000]
//
// It opens dist/kakari.html, or the running site that KAKARI_SITE names. A count of 0 leaves that part out.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { chromium } from "@playwright/test";

const defaults = { corpora: "../shared/corpora", spans: "1000", trees: "50", large: "20000" };
const { values: options } = parseArgs({
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: "string", default: value }]),
  ),
});
const site = process.env.KAKARI_SITE ?? new URL("../../dist/kakari.html", import.meta.url).href;

const blocks = (file) =>
  readFileSync(join(options.corpora, file), "utf8")
    .split(/\n\n+/)
    .map((block) => block.split("\n").filter(Boolean));

/** Sentences of words, each with its gold marks. */
function entities(...files) {
  const sentences = files.flatMap(blocks).filter(([first]) => first && !first.startsWith("-DOCSTART-"));
  return sentences.map((lines) => {
    const [rows, marks] = [lines.map((line) => line.split(" ")), []];
    rows.forEach((row, word) => {
      const [[prefix, label], open] = [row.at(-1).split("-"), marks.at(-1)];
      if (prefix === "I" && open?.last === word - 1 && open.label === label) open.last = word;
      else if (label) marks.push({ first: word, last: word, label });
    });
    return { words: rows.map(([form]) => ({ form })), marks };
  });
}

function trees(file, tagged) {
  const sentences = blocks(file).map((lines) =>
    lines.filter((line) => /^\d+\t/.test(line)).map((line) => line.split("\t")),
  );
  return sentences
    .filter((rows) => rows.length > 0)
    .map((rows) => ({
      words: rows.map((row) => ({ form: row[1], upos: tagged ? row[3] : undefined })),
      marks: rows.map((row, word) => ({ first: word, last: word, label: row[7], head: Number(row[6]) })),
    }));
}

/** Opens a project with no model to start from, in which only the first `confirmed` sentences have labels. */
async function open(page, kind, gold, confirmed = 0) {
  const names = [...new Set(gold.flatMap(({ marks }) => marks.map(({ label }) => label)))].sort();
  const labels = names.map((name) => ({
    name,
    colour: "#2b8fd6",
    key: kind === "spans" ? name[0].toLowerCase() : undefined,
  }));
  let id = 0;
  const sentences = gold.map(({ words, marks }, place) => {
    let text = "";
    const tokens = words.map((word) => {
      const start = text.length;
      text += `${word.form} `;
      return { ...word, start, end: text.length - 1 };
    });
    id += text.length;
    const done = place < confirmed;
    return {
      id: id - text.length,
      text,
      tokens,
      marks: done ? marks : [],
      status: done ? "confirmed" : "open",
    };
  });
  const file = {
    format: "kakari-project",
    version: 1,
    settings: { name: kind, kind, labels, order: "text" },
    sentences,
  };
  await page.goto(`${site}#/annotate`);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByText("Restore from a file").click(),
  ]);
  await chooser.setFiles({
    name: "bench.kakari.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(file)),
  });
  await page.locator("#annotate-editor[aria-busy=false]").waitFor();
  await page.locator(".saved", { hasText: "Saved" }).waitFor();
}

/** Runs in the page. Corrects the first wrong mark, looks again, and confirms when all is as in the gold data. */
async function annotate({ kind, gold }) {
  const one = (selector) => document.querySelector(selector);
  const press = (key, shiftKey = false) =>
    document.activeElement.dispatchEvent(
      new KeyboardEvent("keydown", { key, shiftKey, bubbles: true, cancelable: true }),
    );
  const drawn = () =>
    new Promise((resolve) => scheduler.postTask(resolve, { priority: "user-blocking" })).then(
      () => document.body.offsetHeight,
    );
  const until = async (selector, holds) => {
    await drawn();
    while (!holds(one(selector))) {
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => resolve(observer.disconnect()));
        observer.observe(document.body, {
          subtree: true,
          attributes: true,
          characterData: true,
          childList: true,
        });
      });
    }
    return document.body.offsetHeight;
  };
  const suggested = () => until("#annotate-editor", (editor) => editor.ariaBusy === "false");
  const shown = () =>
    [...document.querySelectorAll("#annotate-editor .pill")].map(({ dataset, textContent: label }) => {
      return kind === "tree"
        ? { first: Number(dataset.arc), last: Number(dataset.arc), label, head: Number(dataset.head) }
        : { first: Number(dataset.first), last: Number(dataset.last), label };
    });
  const lacks = (marks) => (mark) =>
    !marks.some((other) => ["first", "last", "label", "head"].every((key) => mark[key] === other[key]));

  async function correct({ first, last, label, head }, wanted) {
    if (kind === "spans") {
      press("Home");
      for (let word = 0; word < last; word++) press("ArrowRight", word >= first);
      return press(wanted ? label[0].toLowerCase() : "Backspace");
    }
    const keys = document.querySelectorAll("#annotate-editor .cell kbd");
    for (const key of keys[head].textContent + keys[first + 1].textContent) press(key);
    await drawn();
    const field = one(".picker input");
    if (!field) return;
    field.value = label;
    field.dispatchEvent(new Event("input"));
    await drawn();
    press("Enter");
  }

  const result = { edits: 0, next: [], drawn: [] };
  for (const { marks } of gold) {
    for (let tries = 0; ; tries++) {
      const [missing, extra] = [marks.find(lacks(shown())), shown().find(lacks(marks))];
      if (!missing && !extra) break;
      if (tries > 1000) throw new Error(`cannot reach ${JSON.stringify(marks)}`);
      const start = performance.now();
      await correct(missing ?? extra, missing);
      await drawn();
      result.drawn.push(performance.now() - start);
      await suggested();
      result.edits++;
    }
    const start = performance.now();
    press("Enter");
    await suggested();
    result.next.push(performance.now() - start);
  }
  return result;
}

const percentile = (times, share) =>
  `${times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))].toFixed(0)} ms`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

async function saving(page, title, kind, gold) {
  if (gold.length === 0) return;
  await open(page, kind, gold);
  const { edits, next } = await page.evaluate(annotate, { kind, gold });
  const unaided = gold.reduce((sum, { marks }) => sum + marks.length, 0);
  row(
    title,
    gold.length,
    unaided,
    edits,
    `${(100 * (1 - edits / unaided)).toFixed(1)}%`,
    percentile(next, 0.5),
    percentile(next, 0.95),
  );
}

async function large(page, gold) {
  const half = Math.floor(gold.length / 2);
  await open(page, "spans", gold, half);
  const [address, times] = [page.url(), []];
  for (let run = 0; run < 3; run++) {
    await page.goto("about:blank");
    await page.goto(address, { waitUntil: "commit" });
    const now = await page.waitForFunction(
      () => document.querySelector("#annotate-editor .word") && performance.now(),
    );
    times.push(await now.jsonValue());
  }
  await page.locator("#annotate-editor[aria-busy=false]").waitFor();
  const { drawn, next } = await page.evaluate(annotate, {
    kind: "spans",
    gold: gold.slice(half, half + 150),
  });
  console.log(
    `\n| ${gold.length} sentences, half of them confirmed | Median | 95th percentile |\n|---|---|---|`,
  );
  row("From loading the page to the first sentence", percentile(times, 0.5), "");
  row("An edit", percentile(drawn, 0.5), percentile(drawn, 0.95));
  row("From confirming to the next suggestion", percentile(next, 0.5), percentile(next, 0.95));
}

// A profile on the disk, since a private window keeps IndexedDB in memory.
const profile = mkdtempSync(join(tmpdir(), "kakari-annotation-"));
const browser = await chromium.launchPersistentContext(profile, {
  executablePath: process.env.KAKARI_CHROMIUM,
  serviceWorkers: "block",
  args: ["--disable-gpu"],
});
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  console.log(
    "| Data | Sentences | Edits unaided | Edits made | Saved | To the next suggestion, median | 95th percentile |\n|---|---|---|---|---|---|---|",
  );
  await saving(
    page,
    "CoNLL-2003 entities",
    "spans",
    entities("conll2003/eng.train").slice(0, Number(options.spans)),
  );
  for (const tagged of [false, true]) {
    const gold = trees("ud-en-ewt/train.conllu", tagged).slice(0, Number(options.trees));
    await saving(page, `EWT trees, from words ${tagged ? "and UPOS" : "alone"}`, "tree", gold);
  }
  const all = entities(...["train", "testa", "testb"].map((part) => `conll2003/eng.${part}`));
  if (Number(options.large) > 0) await large(page, all.slice(0, Number(options.large)));
} finally {
  await browser.close();
  rmSync(profile, { recursive: true });
}
