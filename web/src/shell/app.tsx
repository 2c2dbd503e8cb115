import { effect, signal } from "@preact/signals";
import { ChartSpline, GraduationCap, Highlighter, Moon, ScanText, ShieldCheck, Sun } from "lucide-preact";
import type { ComponentType } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { downloads } from "../downloads.ts";
import { Failure } from "../ui/failure.tsx";
import { Toasts } from "../ui/toast.tsx";
import { keepOffline, worksOffline } from "./offline.ts";
import { href, resumeHref, route } from "./route.ts";
import { theme, toggleTheme } from "./theme.ts";

const modules = import.meta.glob<{ default: ComponentType }>("../views/*/view.tsx");

const VIEWS = [
  { name: "analyze", title: "Analyze", Icon: ScanText },
  { name: "annotate", title: "Annotate", Icon: Highlighter },
  { name: "train", title: "Train", Icon: ChartSpline },
  { name: "learn", title: "Learn", Icon: GraduationCap },
].flatMap((view) => {
  const load = modules[`../views/${view.name}/view.tsx`];
  return load ? [{ ...view, load }] : [];
});

const loaded = signal<Record<string, ComponentType>>({});
const currentView = () => VIEWS.find(({ name }) => name === route.value.view) ?? VIEWS[0];

effect(() => {
  const view = currentView();
  if (!view) return;
  document.title = `${view.title} · Kakari`;
  if (view.name in loaded.peek()) return;
  view
    .load()
    .then(
      (module) => module.default,
      // A browser remembers a failed import until the page is loaded again.
      () => () => <Failure error="This view could not be downloaded." retry={() => location.reload()} />,
    )
    .then((View) => {
      loaded.value = { ...loaded.peek(), [view.name]: View };
    });
});

effect(() => {
  if (downloads.value.length > 0) return;
  const timer = setTimeout(keepOffline, 1500);
  return () => clearTimeout(timer);
});

export function App() {
  const view = currentView();
  const embedded = route.value.params.has("embed");
  return (
    <div class={embedded ? "app embedded" : "app"}>
      {!embedded && <Header current={view?.name} />}
      <main>{view && <Guarded key={view.name} View={loaded.value[view.name]} />}</main>
      <Toasts />
    </div>
  );
}

function Guarded({ View }: { View: ComponentType | undefined }) {
  const [error, reset] = useErrorBoundary(console.error);
  return error ? <Failure error={error} retry={reset} /> : View ? <View /> : null;
}

function Header({ current }: { current: string | undefined }) {
  const dark = theme.value === "dark";
  return (
    <header class="masthead">
      <a class="brand" href={href("analyze")} aria-label="Kakari">
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <rect width="32" height="32" rx="8" fill="#2b4acb" />
          <path d="M9 21v-6a7 7 0 0 1 14 0v3" fill="none" stroke="#fff" stroke-width="2.6" />
          <circle cx="9" cy="22" r="3" fill="#fff" />
          <path d="M18.600 18h8.800L23 25z" fill="#ffb454" />
        </svg>
        <span>Kakari</span>
      </a>
      <nav aria-label="Views">
        {VIEWS.map(({ name, title, Icon }) => (
          <a key={name} href={resumeHref(name)} aria-current={name === current ? "page" : undefined}>
            <Icon aria-hidden="true" />
            {title}
          </a>
        ))}
      </nav>
      <span class="assurance" title="Your text never leaves this page.">
        <ShieldCheck aria-hidden="true" />
        {worksOffline.value ? "Private, and ready offline" : "Private: runs in this tab"}
      </span>
      <button
        type="button"
        class="button quiet icon"
        onClick={toggleTheme}
        aria-label={dark ? "Use the light theme" : "Use the dark theme"}
      >
        {dark ? <Sun /> : <Moon />}
      </button>
    </header>
  );
}
