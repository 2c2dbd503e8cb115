import { useComputed } from "@preact/signals";
import { Download, Pin as PinIcon, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Layer, Pin, Sentence, Token } from "#kakari/document.ts";
import type { DrawOptions } from "#kakari/draw/scene.ts";
import { toSvg } from "#kakari/draw/svg.ts";
import { languageOf } from "#kakari/language.ts";
import { theme } from "../../shell/theme.ts";
import { Failure } from "../../ui/failure.tsx";
import { Menu } from "../../ui/menu.tsx";
import { Alternatives } from "./alternatives.tsx";
import { exports, sizeOf } from "./export.ts";
import { decidedLayers, drawOptions, isPinned, labelIn, layersOf, pinValues } from "./layers.ts";
import { cellOf, hover, select, selection } from "./selection.ts";
import type { Analysis } from "./service.ts";
import { pin, pinsOf, shown, tree } from "./state.ts";

const BLOCK = 4;
const GUESSED_HEIGHT = 250;

export function Sentences({ result }: { result: Analysis }) {
  const { sentences } = result.doc;
  const list = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const measure = () => setWidth(list.current?.clientWidth ?? 0);
    measure();
    addEventListener("resize", measure);
    return () => removeEventListener("resize", measure);
  }, []);
  const options = useMemo(
    () => ({ ...drawOptions(result.stages, shown.value, tree.value), theme: theme.value, width: width - 32 }),
    [result.stages, shown.value, tree.value, theme.value, width],
  );
  const starts = Array.from({ length: Math.ceil(sentences.length / BLOCK) }, (_, block) => block * BLOCK);
  return (
    <div class="card sentences" ref={list} lang={languageOf(result.doc.text)}>
      {sentences.length === 0 && <p class="placeholder">The analysis appears here as you type.</p>}
      {starts.map((start) => (
        <NearViewport key={start} first={start === 0}>
          {() =>
            sentences
              .slice(start, start + BLOCK)
              .map((sentence, offset) => (
                <SentenceView key={offset} {...{ result, sentence, options }} index={start + offset} />
              ))
          }
        </NearViewport>
      ))}
    </div>
  );
}

/** Builds its content only near the viewport, and keeps its height when it is far from it. */
function NearViewport({ first, children }: { first: boolean; children: () => ComponentChildren }) {
  const box = useRef<HTMLDivElement>(null);
  const [farHeight, setFarHeight] = useState(first ? undefined : BLOCK * GUESSED_HEIGHT);
  useLayoutEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        const entry = entries.at(-1);
        setFarHeight(entry?.isIntersecting ? undefined : entry?.boundingClientRect.height);
      },
      { rootMargin: "900px 0px" },
    );
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={box} class="block" style={{ height: farHeight === undefined ? undefined : `${farHeight}px` }}>
      {farHeight === undefined && children()}
    </div>
  );
}

interface Props {
  result: Analysis;
  sentence: Sentence;
  index: number;
  options: DrawOptions;
}

function SentenceView(props: Props) {
  const { result, sentence, index, options } = props;
  const problem = result.revisions.get(index)?.problem;
  const alone = { text: result.doc.text, sentences: [sentence] };
  return (
    <article class="sentence" aria-label={`Sentence ${index + 1}`}>
      <div class="row" lang="en">
        {result.doc.sentences.length > 1 && <span class="small muted">{index + 1}</span>}
        {index === 0 && pinsOf(index).length === 0 && (
          <span class="hint small muted">
            Point at a word or an arc to see why. Click it to pin another answer.
          </span>
        )}
        {pinsOf(index).flatMap((held) =>
          layersOf(result.stages).map(
            (layer) =>
              isPinned(held, layer) && (
                <PinBadge
                  key={`${held.token} ${layer}`}
                  {...{ held, layer, index }}
                  tokens={sentence.tokens}
                />
              ),
          ),
        )}
        <span class="spacer" />
        <Alternatives result={result} index={index} />
        {result.doc.sentences.length > 1 && (
          <Menu
            class="button quiet small icon"
            label={`Export sentence ${index + 1}`}
            items={exports(alone, options, `sentence-${index + 1}`)}
          >
            <Download />
          </Menu>
        )}
      </div>
      {problem && <Failure error={problem} />}
      <Figure {...props} />
    </article>
  );
}

function PinBadge({
  held,
  layer,
  index,
  tokens,
}: {
  held: Pin;
  layer: Layer;
  index: number;
  tokens: Token[];
}) {
  const head = held.head === 0 ? "root" : held.head && `under ${tokens[held.head - 1]?.form ?? "?"}`;
  const value =
    layer === "tree" ? [...new Set([held.deprel, head])].filter(Boolean).join(" ") : held[layer as keyof Pin];
  const label = `${tokens[held.token]?.form ?? "?"}: ${value}`;
  return (
    <button
      type="button"
      class="badge accent"
      aria-label={`Unpin ${label}`}
      onClick={() => pin(index, held.token, pinValues(layer))}
    >
      <PinIcon aria-hidden="true" />
      <bdi>{label}</bdi>
      <X aria-hidden="true" />
    </button>
  );
}

function Figure({ result, sentence, index, options }: Props) {
  const layers = decidedLayers(result.stages);
  const box = useRef<HTMLDivElement>(null);
  const svg = useMemo(() => {
    const original = result.revisions.get(index)?.original;
    const pins = result.query.pins.filter(({ sentence = 0 }) => sentence === index);
    const classes: DrawOptions["classes"] = (part, token) => {
      const [now, before] = [sentence.tokens[token], original?.tokens[token]];
      if (part === "word" || !now || !before) return undefined;
      const layer = part === "arc" ? "tree" : part;
      if (
        isPinned(
          pins.find((pin) => pin.token === token),
          layer,
        )
      )
        return "pinned";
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
