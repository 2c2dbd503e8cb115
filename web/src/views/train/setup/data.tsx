// Choosing data, and seeing what was found in it.

import { FileText, FileUp, Highlighter, Library, X } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { count, counted } from "../../../ui/counting.ts";
import { Facts } from "../../../ui/facts.tsx";
import { chooseFiles } from "../../../ui/files.ts";
import { Menu } from "../../../ui/menu.tsx";
import { Remarks } from "../../../ui/remarks.tsx";
import { listProjects } from "../../annotate/handoff.ts";
import {
  type Dataset,
  dataset,
  openDevFiles,
  openFiles,
  opening,
  openProject,
  openSample,
  type Part,
  SAMPLES,
} from "../dataset.ts";
import { Drawing } from "../drawing.tsx";
import { layerTitle } from "../format.ts";
import { heldOut, picked, target } from "../plan.ts";

const chooseData = async () => openFiles(await chooseFiles({ multiple: true }));

/** The samples and the Annotate projects that have something to learn from. */
function useOffers() {
  const [projects, setProjects] = useState<Awaited<ReturnType<typeof listProjects>>>([]);
  useEffect(() => void listProjects().then(setProjects, () => {}), []);
  return [
    ...SAMPLES.map((sample) => ({
      Icon: Library,
      label: sample.title,
      about: `${sample.about}, model-labelled`,
      run: () => openSample(sample),
    })),
    ...projects
      .filter(({ sentences }) => sentences > 0)
      .map(({ id, name, sentences }) => ({
        Icon: Highlighter,
        label: name,
        about: `Annotate project, ${counted(sentences, "labelled sentence")}`,
        run: () => openProject(id),
      })),
  ];
}

export function Sources() {
  const offers = useOffers();
  return (
    <section class="sources" aria-label="Data" aria-busy={opening.value.busy}>
      <div class="drop">
        <FileUp aria-hidden="true" />
        <h2>{opening.value.busy ? "Reading…" : "Drop labelled data here"}</h2>
        <p class="muted">
          CoNLL-U, columns, CSV, JSONL, brat or CRFsuite, in any encoding. A file with “dev” or “test” in its
          name, dropped with the rest, is kept for scoring.
        </p>
        <button type="button" class="button primary" onClick={chooseData}>
          Choose files
        </button>
      </div>
      <div class="stack">
        <h2 class="eyebrow">Or start from</h2>
        {offers.map(({ Icon, label, about, run }, index) => (
          <button key={index} type="button" class="card offer" onClick={run}>
            <Icon aria-hidden="true" />
            <strong>{label}</strong>
            <span class="muted">{about}</span>
          </button>
        ))}
      </div>
    </section>
  );
}

function FileLine({ part, remove }: { part: Part; remove?: () => void }) {
  return (
    <div class="file">
      <FileText aria-hidden="true" />
      <div class="spacer">
        <strong>{part.name}</strong>
        <p class="muted small">
          {counted(part.sentences, "sentence")}, {counted(part.words, "word")}
        </p>
      </div>
      {remove && (
        <button
          type="button"
          class="button quiet small icon"
          aria-label={`Remove ${part.name}`}
          onClick={remove}
        >
          <X />
        </button>
      )}
    </div>
  );
}

export function DataCard({ data }: { data: Dataset }) {
  const offers = useOffers();
  const dropDev = () => {
    dataset.value = { ...data, dev: undefined };
  };
  return (
    <section class="card stack" aria-label="Data" aria-busy={opening.value.busy}>
      <div class="row">
        <h2 class="spacer">Data</h2>
        <Menu class="button small" items={[{ label: "Choose files…", run: chooseData }, ...offers]}>
          {opening.value.busy ? "Reading…" : "Change"}
        </Menu>
      </div>
      <FileLine part={data.train} />
      <div class="field">
        <span>Score on</span>
        {data.dev ? (
          <FileLine part={data.dev} remove={dropDev} />
        ) : (
          <div class="row">
            <select
              class="input spacer"
              aria-label="Score on"
              value={heldOut.value}
              onChange={({ currentTarget }) => {
                picked.value = { ...picked.value, heldOut: Number(currentTarget.value) };
              }}
            >
              <option value={10}>10% held out</option>
              <option value={20}>20% held out</option>
              <option value={0}>The training data</option>
            </select>
            <button
              type="button"
              class="button"
              onClick={async () => openDevFiles(await chooseFiles({ multiple: true }))}
            >
              A dev file…
            </button>
          </div>
        )}
      </div>
    </section>
  );
}

export function Detected({ data: { train, dev, note } }: { data: Dataset }) {
  const SHOWN_LABELS = 24;
  const chosen = target.value;
  const warnings = [...train.warnings, ...(dev?.warnings ?? [])].map(({ message }) => message);
  const facts: [string, string | undefined][] = [
    ...train.detected,
    ["documents", count(train.documents)],
    ["scheme", chosen?.scheme],
  ];
  return (
    <section class="card stack detected" aria-label="What was detected">
      <div class="row">
        <h2 class="spacer">What was detected</h2>
        {note && <span class="muted small">{note}</span>}
      </div>
      <Facts class="facts" items={facts} />
      <Remarks title={counted(warnings.length, "warning")} remarks={warnings} />
      {chosen && (
        <>
          <h3>
            {layerTitle(chosen.layer)}:{" "}
            {counted(
              chosen.labels.length,
              chosen.layer === "tree" ? "relation" : chosen.scheme ? "type" : "label",
            )}
          </h3>
          <ul class="row labels">
            {chosen.labels.slice(0, SHOWN_LABELS).map(([label, uses]) => (
              <li key={label} class="badge">
                {label} <span class="muted">{count(uses)}</span>
              </li>
            ))}
            {chosen.labels.length > SHOWN_LABELS && (
              <li class="muted small">and {count(chosen.labels.length - SHOWN_LABELS)} more</li>
            )}
          </ul>
          <h3>The first sentences</h3>
          {train.examples.slice(0, 3).map((sentence, index) => (
            <Drawing key={index} sentence={sentence} layer={chosen.layer} spans={Boolean(chosen.scheme)} />
          ))}
        </>
      )}
    </section>
  );
}
