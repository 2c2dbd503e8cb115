import { ChevronLeft, ChevronRight, Layers, X } from "lucide-preact";
import type { Layer } from "#kakari/document.ts";
import { decidedLayers, percent, titleOf } from "./layers.ts";
import type { Analysis } from "./service.ts";
import { rank, setRank, tree } from "./state.ts";

/** Steps through the best analyses of one layer of a sentence. */
export function Alternatives({ result, index }: { result: Analysis; index: number }) {
  const layers = decidedLayers(result.stages);
  const current = rank.value?.sentence === index ? rank.value : undefined;
  const first = tree.value !== "none" && layers.includes("tree") ? "tree" : layers[0];
  if (!first) return null;
  const list = result.revisions.get(index)?.alternatives ?? [];
  const place = Math.min(current?.place ?? 0, Math.max(0, list.length - 1));
  const { probability, score = 0 } = list[place] ?? {};
  const go = (layer: Layer, place: number) => setRank({ sentence: index, layer, place });
  const step = (by: number, label: string, Icon: typeof ChevronLeft) => (
    <button
      type="button"
      class="button quiet small icon"
      aria-label={label}
      aria-disabled={!list[place + by]}
      onClick={() => current && list[place + by] && go(current.layer, place + by)}
    >
      <Icon />
    </button>
  );
  return (
    <div class="row alternatives">
      {current && (
        <>
          <select
            class="input small"
            aria-label="Layer to rank"
            value={current.layer}
            onChange={({ currentTarget }) => go(currentTarget.value as Layer, 0)}
          >
            {layers.map((layer) => (
              <option key={layer} value={layer}>
                {titleOf(layer)}
              </option>
            ))}
          </select>
          {step(-1, "Better analysis", ChevronLeft)}
          <output class="small">
            {list.length > 0 && (
              <>
                <b>{place + 1}</b> of {list.length}
                <span class="muted">
                  {" "}
                  · {probability === undefined ? `score ${score.toFixed(2)}` : percent(probability)}
                </span>
              </>
            )}
          </output>
          {step(1, "Next analysis", ChevronRight)}
        </>
      )}
      <button
        type="button"
        class={current ? "button quiet small icon" : "button quiet small"}
        aria-label={current ? "Close the alternatives" : undefined}
        onClick={() => (current ? setRank(undefined) : go(first, 0))}
      >
        {current ? (
          <X />
        ) : (
          <>
            <Layers aria-hidden="true" />
            Alternatives
          </>
        )}
      </button>
    </div>
  );
}
