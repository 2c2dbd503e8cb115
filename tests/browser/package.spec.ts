// The installed package in a browser: from a plain page, a worker, and a Vite project.

import { pathToFileURL } from "node:url";
import { test as base, expect } from "../support/package.ts";
import { repository } from "../support/paths.ts";
import { serve } from "../support/server.ts";

const test = base.extend<{ show: (html: string) => Promise<string[]> }>({
  /** Opens a page of the project, and returns the list that its requests are added to. */
  show: async ({ page, project }, use) => {
    const server = await serve(project.path());
    await use(async (html) => {
      const requests: string[] = [];
      page.on("request", (request) => requests.push(request.url()));
      project.write("page.html", `<!doctype html><meta charset="utf-8">${html}`);
      await page.goto(`${server.url}page.html`);
      return requests;
    });
    server.close();
  },
});

// In one worker, so that the package is installed once.
test.describe.configure({ mode: "default" });

const ELEMENTS = '<script type="module" src="node_modules/kakari/elements.js"></script>';
const modelsIn = (requests: string[]) => requests.flatMap((url) => /\w+(?=\.kakari$)/.exec(url) ?? []);

test("one script tag draws sentences, and only their language is downloaded", async ({
  page,
  show,
  kakari,
  en,
}) => {
  const text = "Ada Lovelace lived in London.";
  const requests = await show(
    `${ELEMENTS}<kakari-tree>${text}</kakari-tree><kakari-tags>${text}</kakari-tags>`,
  );
  await expect(page.locator("kakari-tree .arc")).toHaveCount(6);
  await expect(page.locator("kakari-tags .entity")).toHaveText(["PER", "LOC"]);
  await expect(page.locator("kakari-tags .arc")).toHaveCount(0);
  expect(modelsIn(requests)).toEqual(["en"]);
  expect(requests.filter((url) => url.endsWith(".wasm"))).toEqual([expect.stringContaining("/analyzer/")]);

  const inNode = kakari.toSvg(en.analyze(text).sentences[0]);
  const same = (svg: Element, html: string) =>
    svg.isEqualNode(Object.assign(document.createElement("div"), { innerHTML: html }).firstChild);
  expect(await page.locator("kakari-tree svg").evaluate(same, inNode)).toBe(true);

  await page.locator("kakari-tree").evaluate((element) => element.replaceChildren("私は本を読んだ。"));
  await expect(page.locator("kakari-tree .form")).toHaveText(["私", "は", "本", "を", "読ん", "だ", "。"]);
});

test("a CoNLL-U block is drawn as written, with tabs or spaces, and needs no model", async ({
  page,
  show,
}) => {
  const rows = "\n  1 Colourless _ ADJ _ _ 2 amod _ _\n  2 &lt;ideas&gt; _ NOUN _ _ 0 root _ _\n";
  const tabbed = rows.replace(/(?<=\S) /g, "\t");
  const requests = await show(`${ELEMENTS}<kakari-tree>${rows}</kakari-tree>
    <div style="color: white"><kakari-tree layout="top-down">${tabbed}</kakari-tree></div>`);
  await expect(page.locator(".form")).toHaveText(["Colourless", "<ideas>", "Colourless", "<ideas>"]);
  await expect(page.locator(".word").last()).toHaveAttribute("color", "#eceef4");
  expect(modelsIn(requests)).toEqual([]);
});

test("an element says when a download fails, and can try again", async ({ page, show }) => {
  await page.route("**/*.kakari", (route) => route.abort(), { times: 1 });
  await show(`${ELEMENTS}<kakari-tags>It works.</kakari-tags>`);
  await expect(page.getByRole("alert")).toContainText("cannot load");
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.locator(".form")).toHaveText(["It", "works", "."]);
});

const TAG = `load("en").then((nlp) => nlp.analyze("I ran.").sentences[0].tokens[1].upos)`;

test("it runs in a worker", async ({ page, show, project }) => {
  project.write(
    "worker.js",
    `import { load } from "./node_modules/kakari/index.js"; ${TAG}.then(postMessage);`,
  );
  await show(
    `<script>new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => document.title = data</script>`,
  );
  await expect(page).toHaveTitle("VERB");
});

test("a Vite project needs no configuration, to develop or to build", async ({ page, project }) => {
  project.write(
    "index.html",
    '<kakari-tags>Hello there.</kakari-tags><script type="module" src="/app.js"></script>',
  );
  project.write(
    "app.js",
    `import { load } from "kakari"; import "kakari/elements"; document.title = await ${TAG};`,
  );
  const vite = await import(pathToFileURL(repository("web/node_modules/vite/dist/node/index.js")).href);
  const config = { root: project.path(), base: "./", logLevel: "error", server: { port: 0 } };
  await vite.build(config);
  const built = await serve(project.path("dist"));
  const developing = await (await vite.createServer(config)).listen();
  try {
    for (const url of [built.url, developing.resolvedUrls.local[0]]) {
      await page.goto(url);
      await expect(page).toHaveTitle("VERB");
      await expect(page.locator(".form")).toHaveCount(3);
    }
  } finally {
    built.close();
    await developing.close();
  }
});
