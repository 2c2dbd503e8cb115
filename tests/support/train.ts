// Steps that the tests of the Train view share.

import type { Page } from "@playwright/test";
import { button, expect, visit } from "./site.ts";

export const pick = (page: Page, name: string) => page.getByRole("radio", { name, exact: true }).check();

export async function openSample(page: Page, name = "English sample"): Promise<void> {
  await visit(page, "train");
  await page.getByRole("button", { name }).click();
  await expect(page.getByRole("region", { name: "What was detected" })).toContainText("conllu");
}

/** Trains, and gives the score. */
export async function train(page: Page, run: number): Promise<number> {
  await button(page, "Train").click();
  await expect(page.getByRole("heading", { name: `Run ${run}:` })).toBeVisible({ timeout: 60_000 });
  return Number(await page.locator(".results .figures dd").first().innerText());
}
