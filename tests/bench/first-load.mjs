// Prints the milliseconds that a fresh process takes to load a model from its bytes, and then to analyse a sentence.

import { readFileSync } from "node:fs";
import { init, load } from "../../target/package/index.js";

const [language, sentence] = process.argv.slice(2);
const bytes = readFileSync(new URL(`../../target/package/models/${language}.kakari`, import.meta.url));
await init();
const start = performance.now();
const model = await load(bytes);
const ready = performance.now();
model.analyze(sentence);
console.log(JSON.stringify({ load: ready - start, first: performance.now() - ready }));
