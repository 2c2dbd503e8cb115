// Measures the packed npm package in Node, beside wink-nlp: `cargo xtask bench` runs it, after `dist`.
// Each is called once for each sentence of EWT test, on its raw text. Passes alternate, and the best counts.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import winkModel from "wink-eng-lite-web-model";
import winkNLP from "wink-nlp";
import { init, load, read } from "../../target/package/index.js";

const { values: flags } = parseArgs({
  options: {
    corpora: { type: "string", default: "../shared/corpora" },
    runs: { type: "string", default: "4" },
    // The time that native UDPipe took over the same text.
    "udpipe-seconds": { type: "string" },
  },
});
const packed = (file) => readFileSync(new URL(`../../target/package/${file}`, import.meta.url));
const report = (name, value) => console.log(`| ${name} | ${value} |`);

async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

await init();
console.log("| The npm package, in Node | Measured |\n|---|---|");
for (const [name, folder] of [
  ["The module that analyses", "analyzer"],
  ["The full module", "generated"],
]) {
  report(
    `${name}, gzip`,
    `${(gzipSync(packed(`${folder}/kakari_bg.wasm`), { level: 9 }).length / 1e3).toFixed(0)} KB`,
  );
}
const models = {};
for (const language of ["en", "ja"]) {
  const bytes = packed(`models/${language}.kakari`);
  const time = await milliseconds(async () => {
    models[language] = await load(bytes);
  });
  report(
    `${language}: from ${(bytes.length / 1e6).toFixed(1)} MB to ready, first load`,
    `${time.toFixed(0)} ms`,
  );
}

const { documents } = await read(readFileSync(join(flags.corpora, "ud-en-ewt/test.conllu")));
const gold = documents.flatMap(({ text, sentences }) =>
  sentences.map(({ start, end, tokens }) => ({
    text: text.slice(start, end),
    keys: new Set(tokens.map((token) => `${token.start - start} ${token.end - start} ${token.upos}`)),
  })),
);
const words = gold.reduce((sum, { keys }) => sum + keys.size, 0);

const wink = winkNLP(winkModel, ["pos"]);
const tokensOf = (doc) => doc.sentences.flatMap(({ tokens }) => tokens);
const systems = [
  {
    name: "wink-nlp, UPOS",
    run: (text) => wink.readDoc(text).tokens().out(wink.its.pos),
    tokens(text) {
      const tokens = wink.readDoc(text).tokens();
      const tags = tokens.out(wink.its.pos);
      let end = 0;
      return tokens.out().map((form, index) => {
        const start = text.indexOf(form, end);
        if (start >= 0) end = start + form.length;
        return { start, end, upos: tags[index] };
      });
    },
  },
  ...[
    ["Kakari, UPOS", { layers: ["upos"] }],
    ["Kakari, UPOS and trees", { layers: ["tree"] }],
  ].map(([name, options]) => ({
    name,
    run: (text) => models.en.analyze(text, options),
    tokens: (text) => tokensOf(models.en.analyze(text, options)),
  })),
];

for (let pass = 0; pass < Number(flags.runs); pass++) {
  for (const system of systems) {
    const time = await milliseconds(() => {
      for (const { text } of gold) system.run(text);
    });
    system.best = Math.min(system.best ?? time, time);
  }
}

for (const { name, best, tokens } of systems) {
  const judged = gold.flatMap(({ text, keys }) =>
    tokens(text).map(({ start, end, upos }) => keys.has(`${start} ${end} ${upos}`)),
  );
  const f1 = (200 * judged.filter(Boolean).length) / (judged.length + words);
  report(name, `${(words / best).toFixed(0)}k words a second, UPOS F1 ${f1.toFixed(2)}`);
}
report("Kakari's speed over wink-nlp's, UPOS", `${(systems[0].best / systems[1].best).toFixed(2)} times`);
if (flags["udpipe-seconds"]) {
  const ratio = (1000 * Number(flags["udpipe-seconds"])) / systems[2].best;
  report("Kakari's speed over native UDPipe's, trees", `${ratio.toFixed(1)} times`);
}
