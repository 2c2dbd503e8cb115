// Two runs side by side, and whether they differ by more than chance.

import { useEffect, useState } from "preact/hooks";
import type { Comparison as Test } from "#kakari/generated/kakari.js";
import { Failure } from "../../../ui/failure.tsx";
import { bytes, commonestFirst, duration, METRIC, percent } from "../format.ts";
import { type Run, runTitle } from "../runs.ts";
import { desk } from "../workers.ts";
import { Chart, type Series } from "./chart.tsx";
import { numeric, Table } from "./table.tsx";

const LEVEL = 0.05;

const signed = (value: number) => `${value < 0 ? "−" : "+"}${percent(Math.abs(value))}`;
const pValue = (p: number) => (p < 0.001 ? "p\u00a0<\u00a00.001" : `p\u00a0=\u00a0${p.toFixed(3)}`);

function Verdict({ pair: [first, second] }: { pair: [Run, Run] }) {
  const [test, setTest] = useState<Test>();
  const [error, setError] = useState<unknown>();
  const [comparable] = useState(
    () => first.layer === second.layer && JSON.stringify(first.gold) === JSON.stringify(second.gold),
  );
  useEffect(() => {
    if (comparable)
      desk.call
        .significance(first.gold, first.predicted, second.predicted, first.layer)
        .then(setTest, setError);
  }, []);
  if (!comparable)
    return (
      <p class="notice warn">
        These runs were scored on different sentences or labels, so no test can compare them.
      </p>
    );
  if (error) return <Failure error={error} />;
  if (!test) return <p class="notice">Resampling…</p>;
  const { difference, interval, bootstrapP, wilcoxonP } = test;
  const significant = bootstrapP < LEVEL;
  return (
    <p class={significant ? "notice good" : "notice"} role="status">
      <span>
        <strong>
          {significant
            ? `${runTitle(difference > 0 ? second : first)} is better.`
            : "The difference could be chance."}
        </strong>{" "}
        {runTitle(second)} scores {signed(difference)}, with a 95% interval from {signed(interval[0])} to{" "}
        {signed(interval[1])}. Paired bootstrap over sentences: {pValue(bootstrapP)}. Wilcoxon’s signed-rank
        test: {pValue(wilcoxonP)}.
      </span>
    </p>
  );
}

export function Comparison({ pair }: { pair: [Run, Run] }) {
  const row = (name: string, cell: (run: Run) => string | undefined) => ({
    name,
    cells: pair.map((run) => cell(run) ?? "–"),
  });
  const union = (names: (run: Run) => string[]) => [...new Set(pair.flatMap(names))];
  const options = union(({ settled }) => settled.map(([name]) => name))
    .map((name) => row(name, ({ settled }) => new Map(settled).get(name)))
    .filter(({ cells }) => cells[0] !== cells[1] && !cells.includes("–"));
  const classes = union(({ score }) => commonestFirst(score.classes).map(({ label }) => label)).map((label) =>
    row(`F1 of ${label}`, ({ score }) =>
      score.classes.find((one) => one.label === label)?.score.f1.toFixed(2),
    ),
  );
  const rows = [
    row("Learner", ({ recipe }) => recipe.learner),
    row("Score", ({ score }) => `${METRIC[score.unit]} ${percent(score.score.f1)}`),
    row("Time", ({ seconds }) => duration(seconds)),
    row("Model", ({ model }) => bytes(model.length)),
    ...options,
    ...classes,
  ];
  const series = pair.map(
    (run, index): Series => ({
      name: runTitle(run),
      colour: index + 1,
      points: run.readings.flatMap(({ seconds, dev }): Series["points"] =>
        dev === undefined ? [] : [[seconds, dev]],
      ),
    }),
  );
  return (
    <>
      <Verdict pair={pair} />
      <div class="pair">
        <Table
          label="Side by side"
          columns={[{ kind: "heading" }, ...pair.map(runTitle).map(numeric)]}
          rows={rows.map(({ name, cells }, key) => ({ key, cells: [name, ...cells] }))}
        />
        {series.some(({ points }) => points.length > 0) && (
          <Chart title="Dev score" across="seconds" series={series} />
        )}
      </div>
    </>
  );
}
