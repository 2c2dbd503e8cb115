import type { Run } from "../runs.ts";
import { numeric, Table } from "./table.tsx";

const isNumber = (cell: string | undefined) => /^-?[\d.]+$/.test(cell ?? "");
const order = (title: string) => (title.startsWith("Strongest") ? 0 : title === "Transitions" ? 1 : 2);

/** What the model says of itself, its strongest features first. */
export function ModelTables({ tables }: Pick<Run, "tables">) {
  const filled = tables.filter(({ rows }) => rows.length > 0).sort((a, b) => order(a.title) - order(b.title));
  return (
    <div class="pair">
      {filled.map(({ title, columns, rows }, index) => (
        <div key={index} class="stack">
          <h3>{title}</h3>
          <Table
            label={`${title}, table ${index + 1}`}
            columns={columns.map((title, column) =>
              rows.every((row) => isNumber(row[column])) ? numeric(title) : { title },
            )}
            rows={rows.map((cells, key) => ({ key, cells }))}
          />
        </div>
      ))}
    </div>
  );
}
