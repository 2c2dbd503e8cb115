// The page's state as a link: `#/view/path?name=value`. A fragment is never sent to a server.

import { effect, signal } from "@preact/signals";

const VIEW_NAMES = ["analyze", "annotate", "train", "learn"] as const;

export type ViewName = (typeof VIEW_NAMES)[number];

export interface Route {
  /** A link that names no view, or an unknown one, opens the first. */
  view: ViewName;
  /** What follows the view's name, such as `viterbi` in `#/learn/viterbi`. */
  path: string;
  params: URLSearchParams;
}

/** An undefined value is left out of the link. */
export type Params = Record<string, string | number | undefined>;

function parse(fragment: string): Route {
  const [, view = "", path = "", query = ""] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s.exec(fragment) ?? [];
  const known = VIEW_NAMES.find((name) => name === view);
  return { view: known ?? VIEW_NAMES[0], path: known ? path : "", params: new URLSearchParams(query) };
}

export const route = signal(parse(location.hash));

addEventListener("hashchange", () => {
  clearTimeout(pendingWrite);
  route.value = parse(location.hash);
});

/** The fragment for a place, such as `learn/viterbi`. */
export function href(place: string, params: Params = {}): string {
  const set = Object.entries(params).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(set.map(([name, value]) => [name, String(value)])).toString();
  return `#/${place}${query && `?${query}`}`;
}

let pendingWrite: ReturnType<typeof setTimeout> | undefined;

/** Goes to a place, as a click on a link would. */
export function navigate(place: string, params: Params = {}): void {
  clearTimeout(pendingWrite);
  history.pushState(null, "", href(place, params));
  route.value = parse(location.hash);
}

function currentHref(changes: Params = {}): string {
  const { view, path, params } = route.peek();
  return href(path ? `${view}/${path}` : view, { ...Object.fromEntries(params), ...changes });
}

/** Changes some parameters in place, with no new history entry. `route` follows at once. */
export function setParams(changes: Params): void {
  const fragment = currentHref(changes);
  route.value = parse(fragment);
  // Browsers refuse more than a few history writes a second, which typing would exceed.
  clearTimeout(pendingWrite);
  const { hash } = location;
  // A link that was just followed is in the address before `hashchange` can cancel this write.
  pendingWrite = setTimeout(() => location.hash === hash && history.replaceState(null, "", fragment), 150);
}

/** The whole link to the present state, with any changes. */
export function link(changes: Params = {}): string {
  return new URL(currentHref(changes), location.href).href;
}

const lastVisits = new Map<ViewName, string>();
effect(() => {
  lastVisits.set(route.value.view, currentHref());
});

/** Where a view was left, so that going back to it loses nothing. For the present view, its start. */
export function resumeHref(view: ViewName): string {
  return (view !== route.value.view && lastVisits.get(view)) || href(view);
}
