import type { LayerScore } from "#kakari/generated/kakari.js";
import { count } from "../../../ui/counting.ts";
import { commonestFirst, percent } from "../format.ts";
import { type Column, numeric, Table } from "./table.tsx";

const COLUMNS: Column[] = [
  { title: "Class", kind: "heading" },
  ...["In gold", "Precision", "Recall", "F1"].map(numeric),
  { kind: "meter" },
];

export function ClassScores({ score: { classes } }: { score: LayerScore }) {
  const rows = commonestFirst(classes).map(({ label, score }) => ({
    key: label,
    cells: [
      label || "span",
      count(score.gold),
      score.predicted > 0 ? percent(score.precision) : "–",
      score.gold > 0 ? percent(score.recall) : "–",
      percent(score.f1),
      <span key="bar" style={{ width: `${score.f1}%` }} />,
    ],
  }));
  return <Table label="Scores by class" columns={COLUMNS} rows={rows} />;
}
