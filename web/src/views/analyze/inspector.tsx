// The card under a word: its probabilities, the features that decided it, and the means to pin it.

import "./inspector.css";
import { Pin as PinIcon, X } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Layer, Sentence, Token } from "#kakari/document.ts";
import type { Answer, Evidence } from "#kakari/generated/kakari.js";
import { labelIn } from "../../labels.ts";
import { Segmented } from "../../ui/segmented.tsx";
import { toastError } from "../../ui/toast.tsx";
import { decidedLayers, percent, titleOf } from "./layers.ts";
import { isPinned, pinValues } from "./pins.ts";
import { cellOf, figureOf, hover, type Selection, select, selection } from "./selection.ts";
import type { Analysis, Insight } from "./service.ts";
import { pin, pinsOf, service } from "./state.ts";

const ROWS = 5;

export function Inspector({ result }: { result: Analysis }) {
  useEffect(() => () => select(undefined), [result.query.text, result.query.model]);
  const chosen = selection.value;
  const sentence = chosen && result.doc.sentences[chosen.sentence];
  const token = chosen && sentence?.tokens[chosen.token];
  return chosen && sentence && token ? <Card {...{ result, chosen, sentence, token }} /> : null;
}

interface Props {
  result: Analysis;
  chosen: Selection;
  sentence: Sentence;
  token: Token;
}

function close(): void {
  const sentence = selection.value?.sentence;
  const focused = document.activeElement?.closest(".inspector");
  select(undefined);
  if (focused && sentence !== undefined) figureOf(sentence)?.focus({ preventScroll: true });
}

/** Under the drawing, so that the tree stays in view. A passing look goes above it if it must. */
function position(card: HTMLElement, chosen: Selection): void {
  const [cell, page] = [cellOf(chosen), card.offsetParent];
  const drawing = cell?.closest("svg")?.getBoundingClientRect();
  if (!cell || !drawing || !page) return;
  const [word, origin] = [cell.getBoundingClientRect(), page.getBoundingClientRect()];
  const below = Math.min(drawing.bottom, word.bottom + 60) + 2;
  const flip = !chosen.held && below + card.offsetHeight > innerHeight && word.top > card.offsetHeight + 64;
  const left = word.left + word.width / 2 - card.offsetWidth / 2 - origin.left;
  card.style.left = `${Math.max(12, Math.min(left, origin.width - card.offsetWidth - 12))}px`;
  card.style.top = `${(flip ? word.top - card.offsetHeight - 8 : below) - origin.top}px`;
}

function Card(props: Props) {
  const { result, chosen, sentence, token } = props;
  const card = useRef<HTMLElement>(null);
  const [known, setKnown] = useState<Props & { insight: Insight }>();

  useEffect(() => {
    let wanted = true;
    service
      .inspect(result.query.model, sentence, pinsOf(chosen.sentence), chosen.layer, chosen.token)
      .then((insight) => wanted && setKnown({ ...props, insight }), toastError);
    return () => {
      wanted = false;
    };
  }, [sentence, chosen.layer, chosen.token]);

  useLayoutEffect(() => {
    if (card.current) position(card.current, chosen);
  });

  useEffect(() => {
    if (chosen.held) card.current?.scrollIntoView({ block: "nearest" });
  }, [chosen.held, chosen.sentence]);

  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    const isOutside = ({ target }: Event) => !(target as Element).closest(".inspector, .figure");
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), { signal });
    // Closing can shorten the page, which would move a button from under a pointer that is still down.
    addEventListener("click", (event) => isOutside(event) && close(), { signal, capture: true });
    return () => stop.abort();
  }, []);

  const hold = (layer: Layer = chosen.layer) => select({ ...chosen, layer, held: true });
  const layers = decidedLayers(result.stages).map((layer) => ({ value: layer, label: titleOf(layer) }));
  return (
    <section
      ref={card}
      class="card inspector"
      aria-label="Word details"
      onPointerEnter={() => select(chosen)}
      onPointerLeave={() => hover(undefined)}
      onPointerDown={() => hold()}
    >
      <div class="row">
        <h2 aria-live="polite">
          <bdi>{token.form}</bdi>
          <span class="visually-hidden"> {labelIn(token, chosen.layer)}</span>
        </h2>
        {token.lemma && token.lemma !== token.form && <bdi class="muted">{token.lemma}</bdi>}
        <span class="spacer" />
        <Segmented label="Layer" value={chosen.layer} options={layers} onChange={hold} />
        <button type="button" class="button quiet small icon" aria-label="Close" onClick={close}>
          <X />
        </button>
      </div>
      <div class="halves">
        {known && <Choices {...known} />}
        {known && (
          <Features evidence={known.insight.evidence} label={labelIn(known.token, known.chosen.layer)} />
        )}
      </div>
    </section>
  );
}

function Choices({ result, chosen, sentence, token, insight }: Props & { insight: Insight }) {
  const { layer } = chosen;
  const inTree = layer === "tree";
  const now: Answer = { label: labelIn(token, layer), head: inTree ? token.head : undefined };
  const pinned = isPinned(pinsOf(chosen.sentence), chosen.token, layer);
  const set = (answer?: Partial<Answer>) => pin(chosen.sentence, chosen.token, pinValues(layer, answer));
  const isNow = ({ label, head }: Answer) => head === now.head && label === now.label;
  const headName = (head = 0) => (head === 0 ? "the root" : sentence.tokens[head - 1]?.form);
  const likeliest: Answer[] = insight.choices?.slice(0, ROWS) ?? [];
  const answers = likeliest.some(isNow)
    ? likeliest
    : [...likeliest.slice(0, ROWS - 1), insight.choices?.find(isNow) ?? now];
  const labels = result.stages.findLast((stage) => stage.layer === layer)?.labels ?? [];
  return (
    <div class="choices">
      <h3 class="eyebrow">{inTree ? "Head and relation" : "Label"}</h3>
      {answers.map((answer) => {
        const held = pinned && isNow(answer);
        const { label } = answer;
        return (
          <button
            key={`${answer.head} ${label}`}
            type="button"
            class={isNow(answer) ? "choice now" : "choice"}
            style={{ "--share": answer.probability ?? 0 }}
            aria-pressed={held}
            title={held ? "Unpin" : "Pin"}
            onClick={() => set(held ? undefined : answer)}
          >
            <span class="name">
              <bdi>{inTree ? headName(answer.head) : label}</bdi>{" "}
              {inTree && <span class="muted">{label}</span>}
            </span>
            {answer.probability !== undefined && <span class="small">{percent(answer.probability)}</span>}
            <PinIcon aria-hidden="true" />
          </button>
        );
      })}
      <div class="row others">
        {inTree && (
          <select
            class="input small"
            aria-label="Pin a head"
            value=""
            onChange={({ currentTarget }) => set({ head: Number(currentTarget.value) })}
          >
            <option value="" disabled>
              Other head…
            </option>
            {[undefined, ...sentence.tokens].map((word, head) =>
              word === token ? null : (
                <option key={head} value={head}>
                  {word ? `${head} ${word.form}` : "the root"}
                </option>
              ),
            )}
          </select>
        )}
        <select
          class="input small"
          aria-label={inTree ? "Pin a relation" : "Pin a label"}
          value=""
          onChange={({ currentTarget }) => set({ ...now, label: currentTarget.value })}
        >
          <option value="" disabled>
            {inTree ? "Relation…" : "Pin another…"}
          </option>
          {labels.toSorted().map((label) => (
            <option key={label} value={label}>
              {label}
            </option>
          ))}
        </select>
      </div>
    </div>
  );
}

function Features({ evidence, label }: { evidence: Evidence[] | undefined; label: string }) {
  const strongest = evidence?.slice(0, ROWS + 1) ?? [];
  const scale = Math.max(...strongest.map(({ weight }) => Math.abs(weight)), 1e-6);
  return (
    <div class="features">
      <h3 class="eyebrow">Features behind {label}</h3>
      {!evidence && <p class="muted small">This model cannot name the features behind its decisions.</p>}
      <ul>
        {strongest.map(({ feature, weight }) => (
          <li
            key={feature}
            class={weight < 0 ? "against" : ""}
            style={{ "--share": Math.abs(weight) / scale }}
          >
            <code>{feature}</code>
            <span class="bar" />
            <span>
              {weight < 0 ? "−" : "+"}
              {Math.abs(weight).toFixed(2)}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}
