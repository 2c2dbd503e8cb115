// Keeps a lesson's frames in step with its link.

import { useEffect, useRef, useState } from "preact/hooks";
import { type Params, route, setParams } from "../../../shell/route.ts";
import { toast } from "../../../ui/toast.tsx";
import type { Frame, Grid, Lesson, Script, Settings, Sheet } from "../lesson.ts";
import { fitted } from "../sheet.ts";
import { DamagedLink, inputOf, readSettings, readStep, readValues, toStart } from "./link.ts";

export interface Replay {
  /** The link's input that it was made from. */
  input: string;
  sheets: Record<string, Sheet>;
  values: Record<string, Grid>;
  settings: Settings;
  frames: Frame[];
}

const scripts = new Map<Lesson, { text: string; script: Script }>();

async function scriptOf(lesson: Lesson, text: string): Promise<Script> {
  const kept = scripts.get(lesson);
  if (kept?.text === text) return kept.script;
  const script = await lesson.prepare(text);
  // The core's 32-bit numbers arrive with stray digits, which a link could not hold.
  for (const sheet of Object.values(script.sheets)) {
    sheet.values = sheet.values.map((row) => row.map((value, column) => fitted(value, sheet, column)));
  }
  scripts.set(lesson, { text, script });
  return script;
}

export async function replay(lesson: Lesson, input: string): Promise<Replay> {
  const params = new URLSearchParams(input);
  const settings = readSettings(lesson, params);
  const { sheets, frames } = await scriptOf(lesson, params.get("text") ?? lesson.input?.example ?? "");
  const values = Object.fromEntries(
    Object.entries(sheets).map(([name, sheet]) => [name, readValues(sheet, params.get(name))]),
  );
  return { input, sheets, values, settings, frames: await frames(values, settings) };
}

function restart(): void {
  setParams(toStart(route.peek().params));
  toast("That link was damaged, so the lesson opens at its start.");
}

export function useReplay(lesson: Lesson) {
  const { params } = route.value;
  const input = inputOf(params);
  const [shown, setShown] = useState<Replay>();
  const [error, setError] = useState<unknown>();
  const [attempt, setAttempt] = useState(0);
  /** The input that the reader last made by an edit, which may leave fewer steps than there were. */
  const edited = useRef<string>(undefined);
  const queue = useRef<Promise<unknown>>(Promise.resolve());

  useEffect(() => {
    let wanted = true;
    // One run at a time, so that a drag never builds a backlog.
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      try {
        const made = await replay(lesson, input);
        if (!wanted) return;
        setShown(made);
        setError(undefined);
      } catch (thrown) {
        if (wanted) thrown instanceof DamagedLink ? restart() : setError(thrown);
      }
    });
    return () => {
      wanted = false;
    };
  }, [lesson, input, attempt]);

  const count = shown?.frames.length ?? 1;
  const named = readStep(params, count);
  const lost = shown?.input === input && named === undefined;
  useEffect(() => {
    if (lost) edited.current === input ? setParams({ step: "last" }) : restart();
  }, [lost, input]);
  const step = named ?? count - 1;

  /** Changes the input. A reader who is looking at the result goes on seeing the result. */
  function change(changes: Params): void {
    setParams({ ...(step > 0 && step === count - 1 && { step: "last" }), ...changes });
    edited.current = inputOf(route.peek().params);
  }

  return {
    shown,
    step,
    error,
    change,
    busy: !error && shown?.input !== input,
    retry: () => setAttempt(attempt + 1),
  };
}
