// The confusion matrix, and the sentences behind it.

import { X } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import type { Confusion, LayerScore } from "#kakari/generated/kakari.js";
import { count, counted } from "../../../ui/counting.ts";
import { Drawing, differAt } from "../drawing.tsx";
import { commonestFirst } from "../format.ts";
import type { Run } from "../runs.ts";
import { Scroller } from "../scroller.tsx";

const [MAX_CLASSES, PAGE] = [40, 5];

const nameOf = (label: string | undefined) => (label === undefined ? "none" : label || "span");

function Matrix({
  score: { classes, confusions },
  chosen,
  choose,
}: {
  score: LayerScore;
  chosen?: Confusion;
  choose: (cell: Confusion) => void;
}) {
  const common = commonestFirst(classes).slice(0, MAX_CLASSES);
  const hasNone = confusions.some(({ gold, predicted }) => gold === undefined || predicted === undefined);
  const labels = [...common.map(({ label }) => label), ...(hasNone ? [undefined] : [])];
  const worst = Math.max(
    1,
    ...confusions.filter(({ gold, predicted }) => gold !== predicted).map((cell) => cell.count),
  );
  return (
    <Scroller label="Confusion matrix">
      <table class="confusion">
        <caption class="muted small">
          Gold in rows, predicted in columns
          {classes.length > MAX_CLASSES && `, for the ${MAX_CLASSES} commonest classes`}. Choose a cell to see
          its sentences.
        </caption>
        <thead>
          <tr>
            <td />
            {labels.map((label, index) => (
              <th key={index} scope="col">
                <span>{nameOf(label)}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {labels.map((gold, row) => {
            const cells = confusions.filter((cell) => cell.gold === gold);
            return (
              <tr key={row}>
                <th scope="row">{nameOf(gold)}</th>
                {labels.map((predicted, column) => {
                  const cell = cells.find((cell) => cell.predicted === predicted);
                  return (
                    <td key={column}>
                      {cell && (
                        <button
                          type="button"
                          class={row === column ? "right" : "wrong"}
                          style={{ "--strength": Math.sqrt(cell.count / worst) }}
                          aria-label={`${nameOf(gold)} predicted as ${nameOf(predicted)}: ${cell.count}`}
                          aria-pressed={cell === chosen}
                          onClick={() => choose(cell)}
                        >
                          {cell.count}
                        </button>
                      )}
                    </td>
                  );
                })}
              </tr>
            );
          })}
        </tbody>
      </table>
    </Scroller>
  );
}

export function Errors({ run: { score, gold, predicted, layer } }: { run: Run }) {
  const [cell, setCell] = useState<Confusion>();
  const [limit, setLimit] = useState(PAGE);
  const pairs = useMemo(
    () => gold.map((truth, index) => ({ index, truth, answer: predicted[index] ?? truth })),
    [gold, predicted],
  );
  const listed = cell
    ? cell.sentences.flatMap((index) => pairs[index] ?? [])
    : pairs.filter(({ truth, answer }) =>
        truth.tokens.some((_, token) => differAt(layer, truth, answer, token)),
      );
  const choose = (chosen?: Confusion) => {
    setCell(chosen === cell ? undefined : chosen);
    setLimit(PAGE);
  };
  return (
    <>
      <Matrix score={score} chosen={cell} choose={choose} />
      <div class="row">
        <h3 aria-live="polite">
          {counted(listed.length, "sentence")}{" "}
          {cell ? `with ${nameOf(cell.gold)} predicted as ${nameOf(cell.predicted)}` : "with an error"}
        </h3>
        {cell && (
          <button type="button" class="button quiet small" onClick={() => choose()}>
            <X aria-hidden="true" /> Show all errors
          </button>
        )}
      </div>
      {listed.slice(0, limit).map(({ index, truth, answer }) => {
        const mark = (name: string) => (part: string, token: number) =>
          part === (layer === "tree" ? "arc" : "word") && differAt(layer, truth, answer, token)
            ? name
            : undefined;
        const shared = { layer, spans: score.unit === "spans" };
        return (
          <div key={index} class="mistake">
            <span class="eyebrow">Gold</span>
            <Drawing {...shared} sentence={truth} classes={mark("wanted")} />
            <span class="eyebrow">Model</span>
            <Drawing {...shared} sentence={answer} classes={mark("mistaken")} />
          </div>
        );
      })}
      {listed.length > limit && (
        <button type="button" class="button" onClick={() => setLimit(limit + 4 * PAGE)}>
          Show more of the other {count(listed.length - limit)}
        </button>
      )}
    </>
  );
}
