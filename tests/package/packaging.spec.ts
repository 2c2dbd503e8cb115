import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "../support/package.ts";
import { repository } from "../support/paths.ts";

test("the module that analyses is at most 600 KB compressed", ({ project }) => {
  const module = readFileSync(project.path("node_modules/kakari/analyzer/kakari_bg.wasm"));
  expect(gzipSync(module, { level: 9 }).length).toBeLessThanOrEqual(600_000);
});

test("it imports by name from CommonJS, and in a worker thread", ({ project }) => {
  project.write(
    "thread.js",
    `import { load } from "kakari";
    import "kakari/elements";
    console.log((await load("en")).analyze("I ran.").sentences[0].tokens[1].upos);`,
  );
  project.write(
    "old.cjs",
    `const { Worker } = require("node:worker_threads");
    import("kakari").then(({ toSvg }) => {
      console.log(toSvg({ tokens: [] }).slice(1, 4));
      new Worker("./thread.js");
    });`,
  );
  expect(project.run("node", ["old.cjs"])).toBe("svg\nVERB\n");
});

test("its types accept right use and refuse wrong use", ({ project }) => {
  project.write(
    "typed.ts",
    `import { type Doc, evaluate, KakariError, load, read, toSvg, train } from "kakari";
    import "kakari/elements";
    const nlp = await load("en");
    const doc: Doc = nlp.analyze("Hello.", { layers: ["upos"], pins: [{ token: 0, upos: "X" }] });
    const head: number | undefined = doc.sentences[0].tokens[0].head;
    const likelihood: number = nlp.probabilities(doc.sentences[0], "upos")[0][0].probability;
    const svg: string = toSvg(doc.sentences[0], { tree: "top-down" });
    const { documents } = await read("a\\tX\\n", { format: "columns" });
    await train({ task: "tag", train: documents, onProgress: ({ fraction }) => fraction.toFixed() });
    const f1: number = (await evaluate(documents, documents)).layers[0].score.f1;
    const drawn: Doc | undefined = document.createElement("kakari-tree").doc;
    new KakariError("LIMIT", "").code satisfies string;
    // @ts-expect-error
    nlp.analyze("Hello.", { layers: ["pos"] });
    // @ts-expect-error
    await read("", { format: "xml" });`,
  );
  const options = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions: options, files: ["typed.ts"] }));
  expect(project.run(repository("web/node_modules/.bin/tsc"), [])).toBe("");
});

test("the examples in the docs run", ({ project }) => {
  for (const page of ["docs/javascript.md", "wasm/README.md"]) {
    const blocks = readFileSync(repository(page), "utf8").match(/(?<=^```js\n).*?(?=^```)/gms);
    expect(blocks.length).toBeGreaterThan(0);
    project.write("examples.js", blocks.join("\n"));
    project.run("node", ["examples.js"]);
  }
});
