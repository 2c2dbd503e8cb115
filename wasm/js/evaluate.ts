import type { Layer } from "./document.ts";
import { type Data, withCorpus } from "./files.ts";
import * as engine from "./generated/kakari.js";

/** How to score. */
export interface EvaluateOptions {
  /** Counts no span whose labels break their scheme. By default such a span is mended, as in `conlleval`. */
  strict?: boolean;
}

export function evaluate(gold: Data, predicted: Data, options?: EvaluateOptions): engine.Evaluation {
  return withCorpus(gold, (gold) =>
    withCorpus(predicted, (predicted) => engine.evaluate(gold, predicted, options?.strict ?? false)),
  );
}

export function compare(gold: Data, first: Data, second: Data, layer: Layer): engine.Comparison {
  return withCorpus(gold, (gold) =>
    withCorpus(first, (first) =>
      withCorpus(second, (second) => engine.compare(gold, first, second, String(layer))),
    ),
  );
}
