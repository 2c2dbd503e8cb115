// Figures as the Train view writes them.

import type { ClassScore, LayerScore } from "#kakari/generated/kakari.js";

export const percent = (value: number) => value.toFixed(2);

export function bytes(value: number): string {
  const [size, unit] =
    value >= 2 ** 30 ? [2 ** 30, "GB"] : value >= 2 ** 20 ? [2 ** 20, "MB"] : [2 ** 10, "KB"];
  return `${(value / size).toFixed(value / size < 10 ? 1 : 0)} ${unit}`;
}

export function duration(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 1 ? 2 : seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

export const commonestFirst = (classes: ClassScore[]) =>
  classes.toSorted((a, b) => b.score.gold - a.score.gold);

type Unit = LayerScore["unit"];

export const METRIC: Record<Unit, string> = { spans: "F1", words: "Accuracy", arcs: "LAS" };

const TITLES: Record<string, string> = {
  upos: "Parts of speech",
  xpos: "XPOS tags",
  feats: "Morphology",
  entities: "Entities",
  chunks: "Chunks",
  label: "Labels",
  tree: "Trees",
};

export const layerTitle = (layer: string) => TITLES[layer] ?? layer;
