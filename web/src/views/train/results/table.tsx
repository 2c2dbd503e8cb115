import type { ComponentChildren } from "preact";
import { Scroller } from "../scroller.tsx";

export interface Column {
  /** A column of controls or bars has none. */
  title?: string;
  /** `heading` for the column that names the rows; the others are classes of its cells. */
  kind?: "heading" | "number" | "meter";
}

export interface Row {
  key: string | number;
  cells: readonly ComponentChildren[];
  current?: boolean;
}

export const numeric = (title: string): Column => ({ title, kind: "number" });

/** A table that scrolls under its header. */
export function Table({ label, columns, rows }: { label: string; columns: Column[]; rows: Row[] }) {
  return (
    <Scroller label={label}>
      <table class="table">
        <thead>
          <tr>
            {columns.map(({ title, kind }, column) =>
              title ? (
                <th key={column} scope="col" class={kind}>
                  {title}
                </th>
              ) : (
                <td key={column} />
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, cells, current }) => (
            <tr key={key} aria-current={current}>
              {columns.map(({ kind }, column) =>
                kind === "heading" ? (
                  <th key={column} scope="row">
                    {cells[column]}
                  </th>
                ) : (
                  <td key={column} class={kind}>
                    {cells[column]}
                  </td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
