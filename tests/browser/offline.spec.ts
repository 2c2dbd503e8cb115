import type { Page } from "@playwright/test";
import { repository } from "../support/paths.ts";
import { serve } from "../support/server.ts";
import { expect, singleFile, test } from "../support/site.ts";

async function useEverything(page: Page): Promise<void> {
  const editor = page.getByRole("textbox", { name: "Text to analyze" });
  await editor.fill("My secret diary");
  await expect(page.locator(".form")).toHaveText(["My", "secret", "diary"]);
  await editor.fill("私は本を読んだ。");
  await expect(page.locator(".form")).toHaveCount(7);
  for (const view of await page.getByRole("navigation", { name: "Views" }).getByRole("link").all()) {
    await view.click();
    await expect(view).toHaveAttribute("aria-current", "page");
    await expect(page.locator("main h1").first()).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
  }
}

test("kakari.html has both languages and every view, and makes no request", async ({ page, context }) => {
  const requests: string[] = [];
  context.on("request", (request) => requests.push(request.url().slice(0, 200)));
  await page.goto(singleFile);
  await useEverything(page);
  expect(requests.filter((url) => !/^(data|blob):/.test(url))).toEqual([singleFile]);
});

test("the site asks only for its own files, and never sends the text", async ({ page, context, site }) => {
  const requests: string[] = [];
  context.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  await page.goto("");
  await useEverything(page);
  const isOwnFile = (request: string) =>
    /^(assets\/[\w.-]+|icon\.svg|manifest\.webmanifest)?$/.test(request.replace(`GET ${site}`, ""));
  expect(requests.filter((request) => !isOwnFile(request) && !request.startsWith("GET blob:"))).toEqual([]);
});

test("the site works with its server gone, after one visit", async ({ browser }) => {
  const server = await serve(repository("dist/site"), "/~me/");
  const context = await browser.newContext({ serviceWorkers: "allow" });
  try {
    const first = await context.newPage();
    await first.goto(server.url);
    await expect(first.getByText("ready offline")).toBeVisible();
    await first.close();
    server.close();
    const second = await context.newPage();
    await second.goto(server.url);
    await useEverything(second);
  } finally {
    server.close();
    await context.close();
  }
});

for (const [file, what] of [
  ["*.kakari", "the English model"],
  ["*.wasm", "the engine"],
]) {
  test(`a failed download of ${what} says so, and can be tried again`, async ({ page }) => {
    await page.route(`**/${file}`, (route) => route.abort());
    await page.goto("#/analyze?text=Hello");
    await expect(page.getByRole("alert")).toContainText(`Could not download ${what}`);
    await page.unrouteAll();
    await page.getByRole("button", { name: "Try again" }).click();
    await expect(page.locator(".form")).toHaveText("Hello");
  });
}

test("a model that arrives damaged is downloaded again", async ({ page }) => {
  await page.route("**/*.kakari", (route) =>
    route.fulfill({ body: "<html>Please sign in to the Wi-Fi</html>" }),
  );
  await page.goto("#/analyze?text=Hello");
  await expect(page.getByRole("alert")).toBeVisible();
  await page.unrouteAll();
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.locator(".form")).toHaveText("Hello");
});
