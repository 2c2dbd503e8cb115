// Whatever happens, the work survives, or the user is told at once and can download it.

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expectLabels, press, projectFile, saved, start } from "../support/annotate.ts";
import { repository } from "../support/paths.ts";
import { breakWorker, button, downloaded, dropFiles, expect, testAlone as test } from "../support/site.ts";

const TEXT = "Ada lives in Oslo. Ada likes Oslo.";
const stored = (name: string) => readFileSync(repository(`tests/stored/${name}`), "utf8");
const warning = (page: Page) => page.locator(".trouble");

async function rescuedMarks(page: Page): Promise<unknown> {
  const { content } = await downloaded(page, () => warning(page).getByText("Download the project").click());
  return JSON.parse(content.toString()).sentences[0].marks;
}

test("work survives a killed browser", async ({ playwright, launchOptions, site }, info) => {
  const launch = () =>
    playwright.chromium.launchPersistentContext(info.outputPath("profile"), {
      ...launchOptions,
      baseURL: site,
      serviceWorkers: "block",
    });
  const first = await launch();
  const page = await first.newPage();
  await start(page, TEXT);
  const devtools = await first.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await devtools?.send("SystemInfo.getProcessInfo")) ?? {};
  await press(page, "p");
  await expectLabels(page, "PER 0-0");
  await saved(page);
  const [address, closed] = [page.url(), first.waitForEvent("close")];
  const browser = processInfo.find(({ type }) => type === "browser");
  if (!browser) throw new Error("the browser did not give its process id");
  process.kill(browser.id, "SIGKILL");
  await closed;

  const second = await launch();
  const again = await second.newPage();
  await again.goto(address);
  await expectLabels(again, "PER 0-0");
  await second.close();
});

test("a second tab follows the first, and never overwrites what it has missed", async ({ page, context }) => {
  await start(page, TEXT);
  await saved(page);
  const other = await context.newPage();
  await other.goto(page.url());
  await expectLabels(other);
  await press(page, "p");
  await expectLabels(other, "PER 0-0");
  await press(other, "o");
  await expectLabels(page, "ORG 0-0");
  await press(page, "Control+z");
  await expect(page.getByText("too late to undo")).toBeVisible();

  await page.evaluate(() => (BroadcastChannel.prototype.postMessage = () => {}));
  await press(page, "l");
  await expectLabels(page, "LOC 0-0");
  await saved(page);
  await press(other, "p");
  await expect(warning(other)).toContainText("Another tab changed");
  await button(other, "Keep as a copy").click();
  await expect(other.getByRole("heading", { level: 1 })).toContainText("(copy)");
  await saved(other);
  await expectLabels(other, "PER 0-0");
  await page.reload();
  await expectLabels(page, "LOC 0-0");
});

test("a full quota is reported at once, and saving goes on when there is room", async ({
  page,
  context,
  site,
}) => {
  const [devtools, { origin }] = [await context.newCDPSession(page), new URL(site)];
  await page.goto("#/annotate");
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await start(page, TEXT);
  await press(page, "p");
  await expect(warning(page)).toContainText("storage is full");
  expect(await rescuedMarks(page)).toEqual([{ first: 0, last: 0, label: "PER" }]);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await button(page, "Try again").click();
  await saved(page);
  await page.reload();
  await expectLabels(page, "PER 0-0");
});

test("with storage blocked the user is told, can work, and is stopped from leaving", async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("The user denied permission to access the database.", "SecurityError");
    };
  });
  await page.goto("#/annotate");
  await expect(page.getByRole("alert")).toContainText("does not allow this page to use its storage");
  await start(page, TEXT);
  await press(page, "p");
  expect(await rescuedMarks(page)).toEqual([{ first: 0, last: 0, label: "PER" }]);
  await page.getByRole("link", { name: "All projects" }).click();
  await expect(page.getByRole("link", { name: /Not saved/ })).toBeVisible();
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  expect(dialog.type()).toBe("beforeunload");
  await dialog.accept();
});

test("after a trap, a new worker learns everything again", async ({ page }) => {
  await start(page, TEXT);
  await expect.poll(() => page.workers().length).toBe(1);
  await breakWorker(page);
  await press(page, "p Enter");
  await expect(page.getByText("has been started again")).toBeVisible();
  await expect(page.getByText("1 of 2 confirmed")).toBeVisible();
  await expectLabels(page, "(PER 0-0)");
});

test("a project file of version 1 restores everything, and a bad one nothing", async ({ page }) => {
  const file = stored("project-1.kakari.json");
  const bad = {
    "cut off": file.slice(0, -20),
    "upgrade Kakari": file.replace('"version":1', '"version":99'),
    "sentence 1 has a label outside its words": file.replace('"last":1', '"last":99'),
    "settings.labels.0.colour": file.replace("#2b8fd6", "url(x)"),
  };
  await page.goto("#/annotate");
  await expect(page.getByText("None yet")).toBeVisible();
  for (const [message, content] of Object.entries(bad)) {
    await dropFiles(page, { "bad.kakari.json": content });
    await expect(page.getByRole("alert").last()).toContainText(message);
  }
  await page.reload();
  await expect(page.getByText("None yet")).toBeVisible();

  await dropFiles(page, { "backup.json": file });
  await saved(page);
  await page.reload();
  expect(JSON.parse(await projectFile(page))).toEqual(JSON.parse(file));
});

test("a database of version 1 opens, and a project can be deleted from it", async ({ page }) => {
  await page.goto("icon.svg");
  await page.evaluate(
    async (stores: Record<string, { key?: IDBValidKey; value: unknown }[]>) => {
      const request = indexedDB.open("kakari-annotate", 1);
      request.onupgradeneeded = () => {
        for (const [name, rows] of Object.entries(stores)) {
          const store = request.result.createObjectStore(name, name === "projects" ? { keyPath: "id" } : {});
          for (const { key, value } of rows) store.put(value, key);
        }
      };
      await new Promise((resolve) => (request.onsuccess = resolve));
      request.result.close();
    },
    JSON.parse(stored("annotate-database-1.json")),
  );
  await page.goto("#/annotate");
  await page.getByRole("link", { name: /Letters/ }).click();
  const { settings, sentences } = JSON.parse(stored("project-1.kakari.json"));
  expect(JSON.parse(await projectFile(page))).toMatchObject({ settings, sentences });

  await page.getByRole("link", { name: "All projects" }).click();
  await button(page, "More for Letters").click();
  await button(page, "Delete…").click();
  await button(page, "Delete").click();
  await expect(page.getByText("None yet")).toBeVisible();
});
