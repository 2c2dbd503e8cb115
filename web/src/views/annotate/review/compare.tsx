import { type Signal, signal } from "@preact/signals";
import { GitCompareArrows } from "lucide-preact";
import type { AgreementScores } from "#kakari/generated/kakari.js";
import { counted } from "../../../ui/counting.ts";
import { Facts } from "../../../ui/facts.tsx";
import { chooseFiles, useDroppedFiles } from "../../../ui/files.ts";
import { paired } from "../data/documents.ts";
import { fileData } from "../data/files.ts";
import { differences } from "../data/marks.ts";
import { isProjectFile, readProjectFile } from "../data/project-file.ts";
import { isConfirmed, type Sentence, type Settings } from "../data/schema.ts";
import { KINDS } from "../data/wording.ts";
import { inWorker } from "../loop/workers.ts";
import { JobState, useJob } from "../parts/job.tsx";
import type { Session } from "../work/session.ts";
import { Disputes } from "./disputes.tsx";

interface Comparison {
  name: string;
  theirs: Sentence[];
  /** As they were when the file was opened: settling differences must not flatter them. */
  scores: AgreementScores;
  compared: number;
  kept: Signal<Set<string>>;
}

/** The sentences that the other annotator has finished. */
async function finishedIn(files: File[], { kind, layer }: Settings, stop: AbortSignal): Promise<Sentence[]> {
  const [first] = files as [File];
  if (await isProjectFile(first)) {
    const { settings, sentences } = readProjectFile(await first.text(), first.name);
    if (settings.kind !== kind)
      throw new Error(
        `${first.name} is a project of ${KINDS[settings.kind].title.toLowerCase()}, which this one is not`,
      );
    return sentences.filter(isConfirmed);
  }
  const data = await fileData(files);
  const { sentences, layers } = await inWorker((call) => call.importFiles(data, kind, layer), stop);
  // In a file that has spans, a record without any was read and found empty.
  let inRecord = false;
  return sentences.filter((sentence) => {
    inRecord = sentence.opens?.record ?? inRecord;
    return isConfirmed(sentence) || (inRecord && layers.length > 0);
  });
}

export function Compare({ session }: { session: Session }) {
  const { project, kind } = session;
  const job = useJob<Comparison>();

  const compare = (files: File[]) =>
    files.length > 0 &&
    job.run(async (stop) => {
      const theirs = await finishedIn(files, project.settings.peek(), stop);
      const pairs = paired(project.sentences.peek().filter(isConfirmed), theirs);
      if (pairs.length === 0)
        throw new Error("no sentence with the same words is confirmed here and finished in that file");
      const scores = await inWorker((call) => call.agreement(kind, pairs), stop);
      return {
        name: files.map(({ name }) => name).join(", "),
        theirs,
        scores,
        compared: pairs.length,
        kept: signal(new Set()),
      };
    });

  const shown = session.tab.value === "compare";
  return (
    <section class="card stack review" aria-labelledby="annotate-compare">
      <div class="row">
        <div class="spacer">
          <h2 id="annotate-compare">Compare with another annotator</h2>
          <p class="muted">
            Open or drop their project file, or their data in any format. The sentences that you have both
            finished are compared.
          </p>
        </div>
        <button
          type="button"
          class="button primary"
          onClick={async () => compare(await chooseFiles({ multiple: true }))}
        >
          <GitCompareArrows aria-hidden="true" /> Open their file
        </button>
      </div>
      {shown && !session.dialog.value && <DropTarget receive={compare} />}
      <JobState job={job} doing="Comparing" />
      {shown && job.result && <Findings session={session} comparison={job.result} />}
    </section>
  );
}

function DropTarget({ receive }: { receive: (files: File[]) => void }) {
  return useDroppedFiles(receive) ? <div class="notice accent">Drop their file to compare it.</div> : null;
}

function Findings({ session, comparison }: { session: Session; comparison: Comparison }) {
  const { name, theirs, scores, compared, kept } = comparison;
  const disputes = paired(session.project.sentences.value.filter(isConfirmed), theirs).flatMap(
    ([sentence, other]) =>
      differences(sentence.marks, other.marks).map((difference) => ({ ...difference, sentence })),
  );
  const figures: [string, string | undefined][] = [
    ["Span F1", scores.f1?.toFixed(1)],
    ["UAS", scores.uas?.toFixed(1)],
    ["LAS", scores.las?.toFixed(1)],
    [session.kind === "tree" ? "Same relation" : "Same label, by word", `${scores.observed.toFixed(1)}%`],
    ["Cohen’s kappa", scores.kappa?.toFixed(2)],
  ];
  return (
    <>
      <Facts class="figures" items={figures} />
      <p class="small muted">
        Over {counted(compared, "sentence")} of {name}, before any was settled.
        {theirs.length > compared &&
          ` Left out: ${counted(theirs.length - compared, "sentence")} not confirmed here, or split into other words.`}
      </p>
      <Disputes session={session} disputes={disputes} other="theirs" kept={kept} />
    </>
  );
}
