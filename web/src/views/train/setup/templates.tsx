// The feature templates as text, beside the attributes that they give a word.

import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { counted } from "../../../ui/counting.ts";
import { Dialog } from "../../../ui/dialog.tsx";
import { Failure } from "../../../ui/failure.tsx";
import type { Part } from "../dataset.ts";
import { given, recipeFor, setOption, task } from "../plan.ts";
import { Scroller } from "../scroller.tsx";
import { desk } from "../workers.ts";

const FILE = "features.txt";

const HINTS = {
  tag: "One template a line. word[-1] is the word before, suffix3[0] this word’s ending, and several on a line are joined. CRF++’s syntax works too.",
  parse:
    "One template a line. h is the head and m its dependent, as in h.tag m.word. The preview is for the arc into the chosen word.",
};

export function TemplateEditor({ part, close }: { part: Part; close: () => void }) {
  const saved = given.value.features;
  const [edited, setEdited] = useState(
    typeof saved === "object" ? new TextDecoder().decode(saved[0]?.content) : undefined,
  );
  const [preset, setPreset] = useState("");
  const [attributes, setAttributes] = useState<string[][]>([]);
  const [error, setError] = useState<unknown>();
  const [place, setPlace] = useState({ sentence: 0, word: 0 });
  const sentence = part.examples[place.sentence];

  useEffect(() => {
    let wanted = true;
    const { options, files, ...job } = recipeFor(part.opening);
    // A vote has no features of its own: it hands them to its members.
    if (job.learner === "vote") job.learner = "svm";
    const bearing = Object.entries(options).filter(([name]) =>
      ["target", "features", "inputs", "fields"].includes(name),
    );
    const lexicons = Object.entries(files).filter(([name]) => ["clusters", "gazetteer"].includes(name));
    const recipe = { ...job, options: Object.fromEntries(bearing), files: Object.fromEntries(lexicons) };
    const timer = setTimeout(async () => {
      try {
        const preview = sentence && (await desk.call.templates(recipe, sentence, edited));
        if (!wanted || !preview) return;
        if (edited === undefined) setPreset(preview.text);
        setAttributes(preview.attributes);
        setError(undefined);
      } catch (thrown) {
        if (wanted) setError(thrown);
      }
    }, 120);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [edited, sentence]);

  function apply() {
    if (edited !== undefined) {
      setOption("features", [{ name: FILE, content: new TextEncoder().encode(edited) }]);
      // The templates themselves now say which fields are read.
      setOption("inputs", undefined);
    }
    close();
  }
  const turn = (by: number) =>
    setPlace({ sentence: (place.sentence + by + part.examples.length) % part.examples.length, word: 0 });
  const listed = attributes[place.word] ?? [];
  return (
    <Dialog title="Feature templates" class="templates" close={close}>
      <p class="muted small">{HINTS[task.value]}</p>
      <div class="panes">
        <textarea
          class="input"
          data-first
          aria-label="Templates"
          spellcheck={false}
          wrap="off"
          value={edited ?? preset}
          aria-invalid={error !== undefined}
          onInput={({ currentTarget }) => setEdited(currentTarget.value)}
        />
        <div class="stack">
          <div class="row">
            <h3 class="spacer">Choose a word</h3>
            <button
              type="button"
              class="button small icon"
              aria-label="Previous sentence"
              onClick={() => turn(-1)}
            >
              <ChevronLeft />
            </button>
            <button
              type="button"
              class="button small icon"
              aria-label="Next sentence"
              onClick={() => turn(1)}
            >
              <ChevronRight />
            </button>
          </div>
          <div class="words">
            {sentence?.tokens.map(({ form }, word) => (
              <button
                key={word}
                type="button"
                class="button small"
                aria-pressed={word === place.word}
                onClick={() => setPlace({ ...place, word })}
              >
                {form}
              </button>
            ))}
          </div>
          {error !== undefined ? (
            <Failure error={error} />
          ) : (
            <>
              <h3>{counted(listed.length, "attribute")}</h3>
              <Scroller label="Attributes">
                <ul class="attributes">
                  {listed.map((attribute, index) => (
                    <li key={index}>
                      <code>{attribute}</code>
                    </li>
                  ))}
                </ul>
              </Scroller>
            </>
          )}
        </div>
      </div>
      <div class="row">
        <span class="spacer" />
        <button type="button" class="button" onClick={close}>
          Cancel
        </button>
        <button type="button" class="button primary" disabled={error !== undefined} onClick={apply}>
          Use these templates
        </button>
      </div>
    </Dialog>
  );
}
