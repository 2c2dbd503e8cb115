import { computed, effect, signal } from "@preact/signals";
import type { Theme } from "#kakari/draw/palette.ts";
import { route } from "./route.ts";

const KEY = "kakari.theme";
const asTheme = (name: string | null) => (name === "light" || name === "dark" ? name : undefined);

function stored(): Theme | undefined {
  try {
    return asTheme(localStorage.getItem(KEY));
  } catch {
    return undefined;
  }
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const system = signal<Theme>(systemIsDark.matches ? "dark" : "light");
systemIsDark.addEventListener("change", ({ matches }) => {
  system.value = matches ? "dark" : "light";
});
const chosen = signal(stored());

/** The theme in force: the link's `theme` in an embedded view, else the user's, else the system's. */
export const theme = computed<Theme>(() => {
  const { params } = route.value;
  return (params.has("embed") && asTheme(params.get("theme"))) || (chosen.value ?? system.value);
});

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
  try {
    localStorage.setItem(KEY, chosen.value);
  } catch {
    // With storage blocked, the choice lasts until the tab closes.
  }
}
