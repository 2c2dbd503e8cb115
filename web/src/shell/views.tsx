// The views, each downloaded when it is first visited.

import { computed, effect, signal } from "@preact/signals";
import { ChartSpline, GraduationCap, Highlighter, ScanText } from "lucide-preact";
import type { ComponentType } from "preact";
import { Failure } from "../ui/failure.tsx";
import { route, type ViewName } from "./route.ts";

export const VIEWS = [
  { name: "analyze", title: "Analyze", Icon: ScanText, load: () => import("../views/analyze/view.tsx") },
  {
    name: "annotate",
    title: "Annotate",
    Icon: Highlighter,
    load: () => import("../views/annotate/view.tsx"),
  },
  { name: "train", title: "Train", Icon: ChartSpline, load: () => import("../views/train/view.tsx") },
  { name: "learn", title: "Learn", Icon: GraduationCap, load: () => import("../views/learn/view.tsx") },
] as const;

const loaded = signal<Partial<Record<ViewName, ComponentType>>>({});

/** The view that the link names, once it has arrived. */
export const currentView = computed(() => loaded.value[route.value.view]);

// A browser remembers a failed import until the page is loaded again.
const Missing = () => <Failure error="This view could not be downloaded." retry={() => location.reload()} />;

effect(() => {
  const { name, title, load } = VIEWS.find(({ name }) => name === route.value.view) ?? VIEWS[0];
  document.title = `${title} · Kakari`;
  if (name in loaded.peek()) return;
  const keep = (View: ComponentType) => {
    loaded.value = { ...loaded.peek(), [name]: View };
  };
  load().then(
    (module) => keep(module.default),
    () => keep(Missing),
  );
});
