import { effect, signal } from "@preact/signals";
import { downloads } from "../downloads.ts";

/** Whether the whole app, with both languages, will open with no network. */
export const worksOffline = signal(import.meta.env.MODE === "single");

async function keepOffline(): Promise<void> {
  if (import.meta.env.MODE !== "production" || !("serviceWorker" in navigator)) return;
  try {
    await navigator.serviceWorker.register("./sw.js");
    await navigator.serviceWorker.ready;
    worksOffline.value = true;
  } catch {
    // Private windows and sandboxed frames refuse; the site then needs the network, and claims no more.
  }
}

// The site is stored once the first view has what it needs, so as not to compete with it.
effect(() => {
  if (downloads.value.length > 0) return;
  const timer = setTimeout(keepOffline, 1500);
  return () => clearTimeout(timer);
});
