// A sentence's drawing, whose words can be chosen by pointer or by key.

import { useComputed } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Sentence } from "#kakari/document.ts";
import type { DrawOptions } from "#kakari/draw/scene.ts";
import { toSvg } from "#kakari/draw/svg.ts";
import { labelIn } from "../../labels.ts";
import { decidedLayers } from "./layers.ts";
import { isPinned, pinsIn } from "./pins.ts";
import { cellOf, hover, select, selection } from "./selection.ts";
import type { Analysis } from "./service.ts";
import { sizeOf } from "./size.ts";

export interface FigureProps {
  result: Analysis;
  sentence: Sentence;
  index: number;
  options: DrawOptions;
}

export function Figure({ result, sentence, index, options }: FigureProps) {
  const layers = decidedLayers(result.stages);
  const box = useRef<HTMLDivElement>(null);
  const svg = useMemo(() => {
    const original = result.revisions.get(index)?.original;
    const pins = pinsIn(result.query.pins, index);
    const classes: DrawOptions["classes"] = (part, token) => {
      const [now, before] = [sentence.tokens[token], original?.tokens[token]];
      if (part === "word" || !now || !before) return undefined;
      const layer = part === "arc" ? "tree" : part;
      if (isPinned(pins, token, layer)) return "pinned";
      const moved = part === "arc" && now.head !== before.head;
      return moved || labelIn(now, layer) !== labelIn(before, layer) ? "changed" : undefined;
    };
    return toSvg(sentence, { ...options, classes });
  }, [result, sentence, index, options]);

  // Marked in place, since drawing again for each move of the pointer would lose the pointer's own target.
  const selected = useComputed(() =>
    selection.value?.sentence === index ? selection.value.token : undefined,
  ).value;
  useLayoutEffect(() => {
    for (const part of box.current?.querySelectorAll<SVGElement>(".word, .arc") ?? []) {
      part.classList.toggle("selected", part.dataset.token === String(selected));
    }
  }, [selected, svg]);

  function target({ target }: Event) {
    const part = (target as Element).closest<SVGElement>("[data-token]");
    const named: Record<string, string> = { arc: "tree", entity: "entities", chunk: "chunks" };
    const name =
      (target as Element).closest<SVGElement>("[data-row]")?.dataset.row ?? named[part?.classList[0] ?? ""];
    const layer = layers.find((layer) => layer === name) ?? layers[0];
    return part && layer ? { sentence: index, token: Number(part.dataset.token), layer } : undefined;
  }

  function onKeyDown(event: KeyboardEvent) {
    const current = selection.value?.sentence === index ? selection.value : undefined;
    const last = sentence.tokens.length - 1;
    const forward = box.current?.querySelector("[direction=rtl]") ? -1 : 1;
    const step = (by: number) => (current ? current.token + by : 0);
    const moves: Record<string, number> = {
      ArrowRight: step(forward),
      ArrowLeft: step(-forward),
      Home: 0,
      End: last,
      Enter: step(0),
    };
    const [token, layer] = [moves[event.key], current?.layer ?? layers[0]];
    if (token === undefined || !layer || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    const next = { sentence: index, token: Math.max(0, Math.min(last, token)), layer, held: true };
    select(next);
    cellOf(next)?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (event.key === "Enter" && current)
      document.querySelector<HTMLElement>(".inspector [aria-pressed=true]")?.focus();
  }

  return (
    <div
      ref={box}
      class={options.tree === "none" || !layers.includes("tree") ? "figure wrapped" : "figure"}
      role="application"
      aria-label={`Words of sentence ${index + 1}. The arrow keys choose a word, and Enter goes to its details.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys
      tabIndex={0}
      data-sentence={index}
      style={{ "--natural": `${sizeOf(svg).width}px` }}
      onKeyDown={onKeyDown}
      onPointerOver={(event) => event.pointerType === "mouse" && hover(target(event))}
      onPointerLeave={() => hover(undefined)}
      onClick={(event) => {
        const chosen = target(event);
        select(chosen && { ...chosen, held: true });
      }}
      dangerouslySetInnerHTML={{ __html: svg }}
    />
  );
}
