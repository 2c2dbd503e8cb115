import type { LayerScore, Table } from "#kakari/generated/kakari.js";
import { count } from "../../../ui/counting.ts";
import { percent } from "../format.ts";
import { Scroller } from "../scroller.tsx";

export function ClassScores({ score: { classes } }: { score: LayerScore }) {
  return (
    <Scroller label="Scores by class">
      <table class="table">
        <thead>
          <tr>
            <th scope="col">Class</th>
            {["In gold", "Precision", "Recall", "F1"].map((name) => (
              <th key={name} scope="col" class="number">
                {name}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {classes
            .toSorted((a, b) => b.score.gold - a.score.gold)
            .map(({ label, score }) => (
              <tr key={label}>
                <th scope="row">{label || "span"}</th>
                <td class="number">{count(score.gold)}</td>
                <td class="number">{score.predicted > 0 ? percent(score.precision) : "–"}</td>
                <td class="number">{score.gold > 0 ? percent(score.recall) : "–"}</td>
                <td class="number">{percent(score.f1)}</td>
                <td class="meter">
                  <span style={{ width: `${score.f1}%` }} />
                </td>
              </tr>
            ))}
        </tbody>
      </table>
    </Scroller>
  );
}

const isNumber = (cell: string | undefined) => /^-?[\d.]+$/.test(cell ?? "");

/** What the model says of itself, its strongest features first. */
export function ModelTables({ tables }: { tables: Table[] }) {
  const order = ({ title }: Table) => (title.startsWith("Strongest") ? 0 : title === "Transitions" ? 1 : 2);
  const filled = tables.filter(({ rows }) => rows.length > 0).sort((a, b) => order(a) - order(b));
  return (
    <div class="pair">
      {filled.map(({ title, columns, rows }, index) => {
        const align = columns.map((_, column) =>
          rows.every((row) => isNumber(row[column])) ? "number" : undefined,
        );
        return (
          <div key={index} class="stack">
            <h3>{title}</h3>
            <Scroller label={`${title}, table ${index + 1}`}>
              <table class="table">
                <thead>
                  <tr>
                    {columns.map((name, column) => (
                      <th key={column} scope="col" class={align[column]}>
                        {name}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {rows.map((row, number) => (
                    <tr key={number}>
                      {row.map((cell, column) => (
                        <td key={column} class={align[column]}>
                          {cell}
                        </td>
                      ))}
                    </tr>
                  ))}
                </tbody>
              </table>
            </Scroller>
          </div>
        );
      })}
    </div>
  );
}
