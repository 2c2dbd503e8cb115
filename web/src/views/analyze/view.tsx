import "./analyze.css";
import { useSignalEffect } from "@preact/signals";
import { Check, Download, FileUp, Link } from "lucide-preact";
import { downloads } from "../../downloads.ts";
import { link, route, setParams } from "../../shell/route.ts";
import { copy } from "../../ui/clipboard.ts";
import { count, counted } from "../../ui/counting.ts";
import { Facts } from "../../ui/facts.tsx";
import { Failure } from "../../ui/failure.tsx";
import { useDroppedFiles } from "../../ui/files.ts";
import { Menu } from "../../ui/menu.tsx";
import { Segmented } from "../../ui/segmented.tsx";
import { toastError } from "../../ui/toast.tsx";
import { Editor } from "./editor.tsx";
import { exports } from "./export.ts";
import { Inspector } from "./inspector.tsx";
import { drawOptions, layersOf, switchOf, titleOf } from "./layers.ts";
import { openFiles } from "./open.ts";
import { Sentences } from "./sentences.tsx";
import type { Analysis } from "./service.ts";
import {
  analysis,
  busy,
  failure,
  fitsInLink,
  modelId,
  query,
  refresh,
  shown,
  toggleShown,
  tree,
} from "./state.ts";

export default function Analyze() {
  useSignalEffect(() => {
    if (query.value) queueMicrotask(refresh);
  });
  const dragging = useDroppedFiles(openFiles);
  const embedded = route.value.params.has("embed");
  const result = analysis.value;
  const ready = result?.query.model === modelId.value;
  return (
    <div class="page analyze">
      <div class={embedded ? "visually-hidden" : "intro"}>
        <h1>See how a sentence is built</h1>
        <p class="muted">Tags, entities and dependency trees, worked out in this tab as you type.</p>
      </div>
      <Editor />
      {failure.value !== undefined && !busy.value ? (
        <Failure error={failure.value} retry={refresh} />
      ) : ready ? (
        <section class="stack" aria-label="Analysis" aria-busy={busy}>
          {!embedded && <Toolbar result={result} />}
          <Notes result={result} />
          <Sentences result={result} />
          <Summary result={result} />
          <Inspector result={result} />
        </section>
      ) : (
        <Loading />
      )}
      {dragging && (
        <div class="drop">
          <FileUp aria-hidden="true" />
          Drop a text file or a Kakari model
        </div>
      )}
    </div>
  );
}

const LAYOUTS = [
  { value: "arcs", label: "Arcs" },
  { value: "top-down", label: "Top-down" },
  { value: "none", label: "No tree" },
] as const;

function Toolbar({ result: { doc, stages } }: { result: Analysis }) {
  const layers = layersOf(stages);
  const copyLink = () =>
    fitsInLink.value
      ? copy(link(), "Link")
      : toastError("This text is too long for a link. Export it instead.");
  return (
    <div class="row toolbar">
      {layers.includes("tree") && (
        <Segmented
          label="Tree"
          value={tree.value}
          options={LAYOUTS}
          onChange={(tree) => setParams({ tree })}
        />
      )}
      <fieldset class="row switches" aria-label="Layers">
        {layers
          .filter((layer) => layer !== "tree")
          .map((layer) => {
            const name = switchOf(layer, stages);
            const on = shown.value.has(name);
            return (
              <button
                key={layer}
                type="button"
                class="button quiet"
                aria-pressed={on}
                onClick={() => toggleShown(name)}
              >
                {on && <Check aria-hidden="true" />}
                {titleOf(layer)}
              </button>
            );
          })}
      </fieldset>
      <span class="spacer" />
      <div class="row actions">
        <button type="button" class="button" onClick={copyLink}>
          <Link aria-hidden="true" />
          Copy link
        </button>
        {doc.sentences.length > 0 && (
          <Menu items={exports(doc, drawOptions(stages, shown.value, tree.value), "analysis")}>
            <Download aria-hidden="true" />
            Export
          </Menu>
        )}
      </div>
    </div>
  );
}

function Notes({ result: { doc, assisted } }: { result: Analysis }) {
  const notes = new Set(doc.warnings?.map(({ message }) => message));
  return (
    <>
      {assisted && (
        <p class="notice accent">A built-in model supplies the words and any tags that your model reads.</p>
      )}
      {[...notes].slice(0, 3).map((note) => (
        <p key={note} class="notice warn">
          {note}
        </p>
      ))}
    </>
  );
}

/** For fewer words than this, the time is mostly that of the browser compiling the engine. */
const TIMED_FROM = 1000;

function Summary({ result: { doc, milliseconds, card } }: { result: Analysis }) {
  const words = doc.sentences.reduce((sum, { tokens }) => sum + tokens.length, 0);
  if (words === 0) return null;
  return (
    <div class="row summary small muted">
      <span class="spacer" role="status">
        {counted(doc.sentences.length, "sentence")}, {counted(words, "word")}
        {words >= TIMED_FROM && <span aria-hidden="true"> in {count(Math.round(milliseconds))} ms</span>}
      </span>
      {Object.keys(card).length > 0 && (
        <details>
          <summary>About this model</summary>
          <Facts items={Object.entries(card)} />
        </details>
      )}
    </div>
  );
}

function Loading() {
  const [download] = downloads.value;
  const megabytes = download && download.received > 0 ? ` ${(download.received / 1e6).toFixed(1)} MB` : "";
  // A compressed response states fewer bytes than arrive.
  const known = download?.total !== undefined && download.received <= download.total;
  return (
    <div class="card placeholder">
      <p>
        <span role="status">{download ? `Downloading ${download.what}…` : "Preparing the model…"}</span>
        {megabytes}
      </p>
      {known && <progress aria-label="Download" value={download.received} max={download.total} />}
    </div>
  );
}
