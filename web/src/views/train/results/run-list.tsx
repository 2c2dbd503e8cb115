// The runs that are kept.

import { Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { toastError } from "../../../ui/toast.tsx";
import { duration, layerTitle, percent } from "../format.ts";
import { deleteRun, type Run, runs, runTitle, shownId } from "../runs.ts";
import { Comparison } from "./comparison.tsx";
import { type Column, numeric, Table } from "./table.tsx";

const COLUMNS: Column[] = [
  {},
  { title: "Run", kind: "heading" },
  ...["Data", "Predicts", "Learner"].map((title) => ({ title })),
  ...["Score", "Time", ""].map(numeric),
];

function changedOptions({ recipe: { options, files } }: Run): string {
  const values = Object.entries(options).filter(([name]) => name !== "target");
  return [...values.map((pair) => pair.join(" ")), ...Object.keys(files).map((name) => `own ${name}`)].join(
    ", ",
  );
}

function show({ id }: Run): void {
  shownId.value = id;
  scrollTo({ top: 0 });
}

const remove = (run: Run) =>
  confirm(`Delete ${runTitle(run)} and its model?`) && deleteRun(run).catch(toastError);

export function RunList() {
  const [ticked, setTicked] = useState<string[]>([]);
  const [second, first] = runs.value.filter(({ id }) => ticked.includes(id));
  const tick = (id: string) =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked.slice(-1), id]);
  const rows = runs.value.map((run) => ({
    key: run.id,
    current: run.id === shownId.value,
    cells: [
      <input
        key="tick"
        type="checkbox"
        aria-label={`Compare ${runTitle(run)}`}
        checked={ticked.includes(run.id)}
        onChange={() => tick(run.id)}
      />,
      <button key="show" type="button" class="link" onClick={() => show(run)}>
        {runTitle(run)}
      </button>,
      run.dataName,
      layerTitle(run.layer),
      <span key="learner">
        {run.recipe.learner} <span class="muted small">{changedOptions(run)}</span>
      </span>,
      percent(run.score.score.f1),
      duration(run.seconds),
      <button
        key="delete"
        type="button"
        class="button quiet small icon"
        aria-label={`Delete ${runTitle(run)}`}
        onClick={() => remove(run)}
      >
        <Trash2 />
      </button>,
    ],
  }));
  return (
    <section class="card stack runs" aria-label="Runs">
      <div class="row">
        <h2 class="spacer">Runs</h2>
        <span class="muted small">Kept in this browser. Tick two to compare them.</span>
      </div>
      <Table label="List of runs" columns={COLUMNS} rows={rows} />
      {first && second && <Comparison key={first.id + second.id} pair={[first, second]} />}
    </section>
  );
}
