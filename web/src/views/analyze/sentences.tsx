import { Download, Pin as PinIcon, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Layer, Pin, Token } from "#kakari/document.ts";
import { languageOf } from "#kakari/language.ts";
import { theme } from "../../shell/theme.ts";
import { Failure } from "../../ui/failure.tsx";
import { Menu } from "../../ui/menu.tsx";
import { Alternatives } from "./alternatives.tsx";
import { exports } from "./export.ts";
import { Figure, type FigureProps } from "./figure.tsx";
import { drawOptions, layersOf } from "./layers.ts";
import { isPinned, pinValues } from "./pins.ts";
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

function SentenceView(props: FigureProps) {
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
              isPinned([held], held.token, layer) && (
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
