// Measures the packed npm package in Node, beside wink-nlp: `cargo xtask bench` runs it, after `dist`.
// Each is called once for each sentence of EWT test, on its raw text. Passes alternate, and the median counts.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import winkModel from "wink-eng-lite-web-model";
import winkNLP from "wink-nlp";
import { load, read } from "../../target/package/index.js";

const { values: flags } = parseArgs({
  options: {
    corpora: { type: "string", default: "../shared/corpora" },
    runs: { type: "string", default: "3" },
    // The time that native UDPipe took over the same text.
    "udpipe-seconds": { type: "string" },
  },
});
const packed = (file) => readFileSync(new URL(`../../target/package/${file}`, import.meta.url));
const report = (name, value) => console.log(`| ${name} | ${value} |`);

// These measurements are short, so each run is several of them.
const rounds = 5 * Number(flags.runs);
const SENTENCES = {
  en: "The council approved a new budget for schools in Leeds on Tuesday.",
  ja: "政府は火曜日、大阪の学校に向けた新しい予算を承認した。",
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function spread(values, unit) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(Math.round);
  return `${middle} ${unit} (${least} to ${most})`;
}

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
const firstLoad = fileURLToPath(new URL("first-load.mjs", import.meta.url));
for (const [language, sentence] of Object.entries(SENTENCES)) {
  const measure = () => JSON.parse(execFileSync(process.execPath, [firstLoad, language, sentence]));
  const times = Array.from({ length: rounds }, measure);
  const of = (step) =>
    spread(
      times.map((time) => time[step]),
      "ms",
    );
  report(`${language}: from its bytes to ready, in a fresh process`, of("load"));
  report(`${language}: the first sentence after that`, of("first"));
}
const english = await load(packed("models/en.kakari"));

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
    run: (text) => english.analyze(text, options),
    tokens: (text) => tokensOf(english.analyze(text, options)),
  })),
];

const times = systems.map(() => []);
for (let pass = 0; pass < rounds; pass++) {
  for (const [index, { run }] of systems.entries()) {
    const start = performance.now();
    for (const { text } of gold) run(text);
    times[index].push(performance.now() - start);
  }
}

for (const [index, { name, tokens }] of systems.entries()) {
  const judged = gold.flatMap(({ text, keys }) =>
    tokens(text).map(({ start, end, upos }) => keys.has(`${start} ${end} ${upos}`)),
  );
  const f1 = (200 * judged.filter(Boolean).length) / (judged.length + words);
  const speeds = times[index].map((time) => words / time);
  report(name, `${spread(speeds, "thousand words a second")}, UPOS F1 ${f1.toFixed(2)}`);
}
const [theirs, tags, trees] = times.map(median);
report("Kakari's speed over wink-nlp's, UPOS", `${(theirs / tags).toFixed(2)} times`);
if (flags["udpipe-seconds"]) {
  const ratio = (1000 * Number(flags["udpipe-seconds"])) / trees;
  report("Kakari's speed over native UDPipe's, trees", `${ratio.toFixed(1)} times`);
}
