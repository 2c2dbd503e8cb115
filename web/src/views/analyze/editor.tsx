import { FolderOpen } from "lucide-preact";
import { languageOf } from "#kakari/language.ts";
import { models } from "../../models.ts";
import { chooseFiles } from "../../ui/files.ts";
import { EXAMPLES } from "./examples.ts";
import { openFiles } from "./open.ts";
import { modelId, setModel, setText, text } from "./state.ts";

export function Editor() {
  const id = modelId.value;
  const language = id === "en" || id === "ja" ? id : languageOf(text.value);
  const known = models.value.some((model) => model.id === id);
  return (
    <div class="card editor">
      <textarea
        aria-label="Text to analyze"
        placeholder="Type or paste some text, or drop a file here"
        dir="auto"
        lang={language}
        rows={2}
        spellcheck={false}
        value={text.value}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <div class="row">
        <select
          class="input"
          aria-label="Model"
          value={id}
          onChange={({ currentTarget }) => setModel(currentTarget.value)}
        >
          {!known && <option value={id}>Choose a model</option>}
          {models.value.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <button
          type="button"
          class="button quiet"
          onClick={async () => openFiles(await chooseFiles({ multiple: true }))}
        >
          <FolderOpen aria-hidden="true" />
          Open text or model
        </button>
        <span class="spacer" />
        <fieldset class="row examples" aria-label="Examples">
          <span class="muted small">Try</span>
          {EXAMPLES[language].map((example) => (
            <button
              key={example.name}
              type="button"
              class="button small"
              lang={language}
              onClick={() => setText(example.text)}
            >
              {example.name}
            </button>
          ))}
        </fieldset>
      </div>
    </div>
  );
}
