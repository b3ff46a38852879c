import { afterAll, describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { serveModel } from "../../support/model.js";
import { planOf } from "../../support/scripted-model.js";
import { serveApi } from "../../support/server.js";
import { against, article, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, holdAt, openPage } from "./open.js";

afterAll(closeBrowser);

const MARKUP = '<img src=x id="planted"><b id="planted">bold</b>';
const ESCAPED = MARKUP.replaceAll("<", "&lt;");

test("the page is served without a key, under a policy that allows only its own files", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  await api.withKey();

  const [shell, script] = [await api.get("/runs/any"), await api.get("/page/script.js")];

  expect(shell.headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(shell.headers.get("content-security-policy")).not.toMatch(/unsafe|\*|:/);
  expect(script.headers.get("content-type")).toContain("text/javascript");
  // Importing a schema by mistake would bring all of zod along.
  expect(script.text.length).toBeLessThan(60_000);
  expect((await api.get("/page/script.js", { "if-none-match": script.headers.get("etag") })).status).toBe(304);
});

describe.skipIf(!chromiumPath)("every view", () => {
  test("shows markup from users, models and pages as text", async () => {
    const writing = holdAt("section");
    await using web = await serveWeb({
      "/moon": article(`Tides ${ESCAPED}`, `Tides are caused by the gravity of the Moon ${ESCAPED} on the oceans.`),
    });
    await using model = await serveModel({ plan: { ...planOf(`tides ${MARKUP}`), title: MARKUP } }, writing);
    await using api = await serveApi(against(web, model));
    const client = await api.withKey({ name: MARKUP });
    const runId = await client.start(`What causes tides? ${MARKUP}`, {
      review: true,
      reviewSources: true,
      notebook: "n",
    });
    await using page = await openPage(api, `/runs/${runId}`);
    await page.input("Access key").fill(client.key);
    await page.press("Continue");
    async function expectTextAt(words) {
      await page.shows(words);
      expect(await page.locator("main").innerText()).toContain(MARKUP);
      expect(await page.locator("#planted").count()).toBe(0);
    }

    await expectTextAt("Review the plan");
    await page.press("Approve the plan");
    await expectTextAt("Review the sources");
    await page.press("Approve the sources");
    await expectTextAt("Writing sections");
    writing.release();
    await expectTextAt("Claims supported");
    await page.follow("Runs");
    await expectTextAt("Spent this month");
    await page.goto("/notebooks/n");
    await expectTextAt("1 run");
  });

  test.each([
    ["a light desktop", { colorScheme: "light", viewport: { width: 1300, height: 800 } }],
    ["a dark phone", { colorScheme: "dark", viewport: { width: 320, height: 640 }, hasTouch: true }],
  ])("has no barrier on %s", { timeout: 180_000 }, async (_, device) => {
    const writing = holdAt("section");
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planOf("Moon tides", "Spring tides", "Fundy range") }, writing);
    await using api = await serveApi(against(web, model));
    const { key } = await api.withKey();
    await using page = await openPage(api, "/", device);
    const found = [];
    async function inspect(words) {
      await page.shows(words);
      found.push(...(await page.barriers()).map((barrier) => `${words}: ${barrier}`));
    }

    await inspect("needs an access key");
    await page.input("Access key").fill(key);
    await page.press("Continue");
    await page.getByText("More options").click();
    await page.input("Notebook").fill("coasts");
    await page.input("Let me review the plan").check();
    await page.input("Let me review the sources").check();
    await inspect("Pages to read");
    await page.ask(`What causes tides at ${"Llanfair".repeat(8)}?`);
    await inspect("Review the plan");
    await page.press("Approve the plan");
    await inspect("Review the sources");
    await page.press("Approve the sources");
    await inspect("Writing sections");
    writing.release();
    await page.getByText("Mark a claim as wrong").click();
    await inspect("Claims supported");
    await page.press("Download");
    await inspect("BibTeX");
    await page.goto("/runs");
    await inspect("Spent this month");
    await page.goto("/notebooks/coasts");
    await inspect("1 run");

    expect(found).toEqual([]);
  });

  test("works by keyboard alone, and the focus follows what happens", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    await using page = await openPage(api);
    const focused = () =>
      page.evaluate(() => (document.activeElement.closest("label") ?? document.activeElement).textContent);
    async function tabTo(words) {
      for (let tabs = 0; !words.test(await focused()); tabs++) {
        if (tabs > 30) throw new Error(`Tab never reaches ${words}.`);
        await page.keyboard.press("Tab");
      }
    }

    await page.input("Question").waitFor();
    await page.keyboard.type("What causes tides?");
    await tabTo(/review the plan/);
    await page.keyboard.press("Space");
    await tabTo(/^Research$/);
    await page.keyboard.press("Enter");
    await page.button("Approve the plan").waitFor();
    await tabTo(/^Approve the plan$/);
    await page.keyboard.press("Enter");
    await page.button("Download").waitFor();
    expect(await focused()).toBe(await page.locator("h1").innerText());
    await page.keyboard.press("Tab");

    expect(await page.getByRole("note").innerText()).toContain("gravity of the Moon");
    await page.keyboard.press("Escape");
    expect(await page.getByRole("note").count()).toBe(0);
  });
});
