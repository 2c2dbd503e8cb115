import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { Failure } from "../../../ui/failure.tsx";

export type Job<Result> = ReturnType<typeof useJob<Result>>;

/** Work that a component starts, and that ends with it. A new run cancels the one before. */
export function useJob<Result>() {
  const state = useSignal<{ running?: boolean; fraction?: number; result?: Result; error?: unknown }>({});
  const latest = useRef(new AbortController());
  const cancel = () => {
    latest.current.abort();
    state.value = {};
  };
  useEffect(() => cancel, []);

  async function run(
    work: (signal: AbortSignal, report: (fraction: number) => void) => Promise<Result>,
  ): Promise<void> {
    cancel();
    latest.current = new AbortController();
    const { signal } = latest.current;
    const show = (next: typeof state.value) => {
      if (!signal.aborted) state.value = next;
    };
    show({ running: true });
    try {
      show({
        result: await work(signal, (fraction) => state.peek().running && show({ running: true, fraction })),
      });
    } catch (error) {
      show({ error });
    }
  }
  return { ...state.value, run, cancel };
}

/** A job's progress or its failure. */
export function JobState<Result>({ job, doing }: { job: Job<Result>; doing: string }) {
  if (job.error) return <Failure error={job.error} />;
  if (!job.running) return null;
  return (
    <div class="row working" role="status">
      <span class="muted">{doing}</span>
      <progress aria-label={doing} {...(job.fraction !== undefined && { value: job.fraction })} />
      <button type="button" class="button small quiet" onClick={job.cancel}>
        Cancel
      </button>
    </div>
  );
}
