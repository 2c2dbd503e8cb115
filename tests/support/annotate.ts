// Steps that the tests of the Annotate view share.

import type { Page } from "@playwright/test";
import { button, downloaded, dropFiles, expect, visit } from "./site.ts";

export const word = (page: Page, number: number) => page.locator(`#annotate-editor [data-word="${number}"]`);
export const forms = (page: Page) => page.locator("#annotate-editor .cell:not(.root) .word");

/** Waits until the model has had its say on the sentence as it now is. */
export const settled = (page: Page) =>
  expect(page.locator("#annotate-editor")).toHaveAttribute("aria-busy", "false");
export const saved = (page: Page) => expect(page.locator(".saved")).toHaveText("Saved");

/** Presses chords, which have spaces between them. */
export async function press(page: Page, chords: string): Promise<void> {
  for (const chord of chords.split(" ")) await page.keyboard.press(chord);
}

/** Expects just these labels, in the order of the page. A suggested one is in brackets, and an arc has its head. */
export async function expectLabels(page: Page, ...labels: string[]): Promise<void> {
  await settled(page);
  const spell = (pills: HTMLElement[]) =>
    pills.map((pill) => {
      const { first, last, head } = pill.dataset;
      const label = [pill.textContent, first && `${first}-${last}`, head].filter(Boolean).join(" ");
      return pill.closest(".suggested") ? `(${label})` : label;
    });
  await expect.poll(() => page.locator("#annotate-editor .pill").evaluateAll(spell)).toEqual(labels);
}

interface Start {
  kind?: "Spans" | "Token tags" | "Dependency trees";
  labels?: string;
}

/** Makes a project of pasted text or of dropped files. */
export async function start(
  page: Page,
  source: string | Record<string, string | Uint8Array>,
  { kind, labels }: Start = {},
) {
  await visit(page, "annotate");
  await page.getByRole("radio", { name: kind ?? "Spans" }).check();
  if (typeof source === "string") await page.getByLabel("Text to annotate").fill(source);
  else await dropFiles(page, source);
  if (labels) await page.getByRole("textbox", { name: "Labels" }).fill(labels);
  await button(page, "Start annotating").click();
  await settled(page);
}

export async function drag(page: Page, from: number, to: number): Promise<void> {
  await word(page, from).hover();
  await page.mouse.down();
  const box = await word(page, to).boundingBox();
  await page.mouse.move((box?.x ?? 0) + 8, (box?.y ?? 0) + 8, { steps: 3 });
  await page.mouse.up();
}

/** Opens the dialog, for every sentence. */
export async function openExport(page: Page): Promise<void> {
  await button(page, "Export").click();
  await page.getByRole("group", { name: "Sentences" }).getByText("All").click();
}

/** Downloads the project's data from the open dialog. */
export async function dataIn(page: Page, format: string): Promise<string> {
  await page.getByLabel("Format").selectOption(format);
  return String((await downloaded(page, () => button(page, "Download the data").click())).content);
}

/** All the project's data in a format. */
export async function exported(page: Page, format: string): Promise<string> {
  await openExport(page);
  const data = await dataIn(page, format);
  await button(page, "Close").click();
  return data;
}

export async function projectFile(page: Page): Promise<string> {
  await button(page, "Export").click();
  const { content } = await downloaded(page, () =>
    page.getByRole("dialog").getByText("Download the project").click(),
  );
  await button(page, "Close").click();
  return content.toString();
}

/** CoNLL-U from lines whose cells have spaces between them; missing cells are `_`. */
export function conllu(text: string): string {
  const row = (line: string) =>
    /^\d/.test(line) ? [...line.split(" "), ...Array(10).fill("_")].slice(0, 10).join("\t") : line;
  return `${text
    .trim()
    .split(/ *\n */)
    .map(row)
    .join("\n")}\n\n`;
}
