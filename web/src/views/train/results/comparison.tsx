// The runs that are kept, and two of them side by side.

import { Trash2 } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Comparison as Test } from "#kakari/generated/kakari.js";
import { Failure } from "../../../ui/failure.tsx";
import { toastError } from "../../../ui/toast.tsx";
import { bytes, duration, layerTitle, METRIC, percent } from "../format.ts";
import { deleteRun, type Run, runs, runTitle, shownId } from "../runs.ts";
import { Scroller } from "../scroller.tsx";
import { desk } from "../workers.ts";
import { Chart, type Series } from "./curves.tsx";

const LEVEL = 0.05;

const signed = (value: number) => `${value < 0 ? "−" : "+"}${percent(Math.abs(value))}`;
const pValue = (p: number) => (p < 0.001 ? "p\u00a0<\u00a00.001" : `p\u00a0=\u00a0${p.toFixed(3)}`);

function changedOptions({ recipe: { options, files } }: Run): string {
  const values = Object.entries(options).filter(([name]) => name !== "target");
  return [...values.map((pair) => pair.join(" ")), ...Object.keys(files).map((name) => `own ${name}`)].join(
    ", ",
  );
}

export function Comparison() {
  const [ticked, setTicked] = useState<string[]>([]);
  const [second, first] = runs.value.filter(({ id }) => ticked.includes(id));
  const tick = (id: string) =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked.slice(-1), id]);
  const remove = (run: Run) =>
    confirm(`Delete ${runTitle(run)} and its model?`) && deleteRun(run).catch(toastError);
  return (
    <section class="card stack runs" aria-label="Runs">
      <div class="row">
        <h2 class="spacer">Runs</h2>
        <span class="muted small">Kept in this browser. Tick two to compare them.</span>
      </div>
      <Scroller label="List of runs">
        <table class="table">
          <thead>
            <tr>
              <td />
              {["Run", "Data", "Predicts", "Learner"].map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
              <th scope="col" class="number">
                Score
              </th>
              <th scope="col" class="number">
                Time
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            {runs.value.map((run) => (
              <tr key={run.id} aria-current={run.id === shownId.value}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Compare ${runTitle(run)}`}
                    checked={ticked.includes(run.id)}
                    onChange={() => tick(run.id)}
                  />
                </td>
                <th scope="row">
                  <button
                    type="button"
                    class="link"
                    onClick={() => {
                      shownId.value = run.id;
                      scrollTo({ top: 0 });
                    }}
                  >
                    {runTitle(run)}
                  </button>
                </th>
                <td>{run.dataName}</td>
                <td>{layerTitle(run.layer)}</td>
                <td>
                  {run.recipe.learner} <span class="muted small">{changedOptions(run)}</span>
                </td>
                <td class="number">{percent(run.score.score.f1)}</td>
                <td class="number">{duration(run.seconds)}</td>
                <td class="number">
                  <button
                    type="button"
                    class="button quiet small icon"
                    aria-label={`Delete ${runTitle(run)}`}
                    onClick={() => remove(run)}
                  >
                    <Trash2 />
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {first && second && <SideBySide key={first.id + second.id} pair={[first, second]} />}
    </section>
  );
}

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

function SideBySide({ pair }: { pair: [Run, Run] }) {
  const row = (name: string, cell: (run: Run) => string | undefined) => ({
    name,
    cells: pair.map((run) => cell(run) ?? "–"),
  });
  const union = (names: (run: Run) => string[]) => [...new Set(pair.flatMap(names))];
  const options = union(({ settled }) => settled.map(([name]) => name))
    .map((name) => row(name, ({ settled }) => new Map(settled).get(name)))
    .filter(({ cells }) => cells[0] !== cells[1] && !cells.includes("–"));
  const classes = union(({ score }) =>
    score.classes.toSorted((a, b) => b.score.gold - a.score.gold).map(({ label }) => label),
  ).map((label) =>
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
        <Scroller label="Side by side">
          <table class="table">
            <thead>
              <tr>
                <td />
                {pair.map((run) => (
                  <th key={run.id} scope="col" class="number">
                    {runTitle(run)}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map(({ name, cells }, index) => (
                <tr key={index}>
                  <th scope="row">{name}</th>
                  {cells.map((cell, column) => (
                    <td key={column} class="number">
                      {cell}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
        {series.some(({ points }) => points.length > 0) && (
          <Chart title="Dev score" across="seconds" series={series} />
        )}
      </div>
    </>
  );
}
