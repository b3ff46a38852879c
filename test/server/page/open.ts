import { readFile } from "node:fs/promises";
import axe from "axe-core";
import { expect } from "vitest";
import { launchBrowser } from "../../support/browser.js";

let launching;

export async function closeBrowser() {
  await (await launching)?.close();
  launching = undefined;
}

/**
 * The web page in a browser profile of its own. Closing it fails the test if a script threw, the page broke its
 * Content Security Policy, or anything was asked of another origin.
 */
export async function openPage({ origin }, path = "/", options = {}) {
  launching ??= launchBrowser();
  const context = await (await launching).newContext({ baseURL: origin, ...options });
  context.setDefaultTimeout(30_000);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  context.on("request", (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
  const page = await context.newPage();
  await page.goto(path);

  const button = (name) => page.getByRole("button", { name, exact: true }).filter({ visible: true });
  const input = (label) => page.getByLabel(label, { exact: true });
  return Object.assign(page, {
    button,
    input,
    press: (name) => button(name).click(),
    follow: (name) => page.getByRole("link", { name, exact: true }).click(),
    /** Waits until the words are on the screen. */
    shows: (words) => page.getByText(words).filter({ visible: true }).first().waitFor(),
    async ask(question = "What causes tides?") {
      await input("Question").fill(question);
      await button("Research").click();
    },
    runId: () => new URL(page.url()).pathname.split("/")[2],
    async save(format) {
      await button("Download").click();
      const [file] = await Promise.all([page.waitForEvent("download"), button(new RegExp(`^${format} `)).click()]);
      return {
        name: file.suggestedFilename(),
        path: await file.path(),
        text: await readFile(await file.path(), "utf8"),
      };
    },
    /** What axe finds wrong, and whether the page scrolls sideways. */
    async barriers() {
      await page.evaluate(axe.source);
      return page.evaluate(async () => {
        const { violations } = await window.axe.run({ preload: false });
        const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
        return document.documentElement.scrollWidth > innerWidth ? [...found, "scrolls sideways"] : found;
      });
    },
    async [Symbol.asyncDispose]() {
      await context.close();
      expect(faults).toEqual([]);
    },
  });
}

/** For `serveModel`: holds the calls for one task until `release`. */
export function holdAt(held) {
  let release;
  const released = new Promise((resolve) => {
    release = () => resolve(undefined);
  });
  return { release, intercept: ({ task }) => (task === held ? released : undefined) };
}
