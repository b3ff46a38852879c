import { readFile } from "node:fs/promises";
import { afterAll, describe, expect, test, vi } from "vitest";
import { readDocument } from "../../../src/index.js";
import { FORMATS } from "../../../src/report/formats.js";
import { chromiumPath } from "../../support/browser.js";
import { serveLocalModels } from "../../support/local-models.js";
import { serveModel } from "../../support/model.js";
import { buildPdf } from "../../support/pdf.js";
import { briefIn, fenced } from "../../support/scripted-model.js";
import { serveApi } from "../../support/server.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, openPage } from "./open.js";

afterAll(closeBrowser);

const SCRIPT = {
  plan: ({ user }, usual) => (briefIn(user) === "shorter" ? { change: true, subQuestions: [] } : usual),
  revise: ({ user }) => {
    const [citation] = /\[\d{3}\]/.exec(fenced(user).find((line) => line.includes("1987")));
    return { parts: [{ keep: 0, heading: "", markdown: `The pier dates from 1987 ${citation}.` }] };
  },
};

describe.skipIf(!chromiumPath)("working with a report", () => {
  test("a PDF is attached, asked about, followed up, revised and downloaded", { timeout: 240_000 }, async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel(SCRIPT);
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api);
    // The first PDF waits for a thread to start.
    page.setDefaultTimeout(90_000);
    const pdf = await buildPdf([
      "The pier was rebuilt in 1987.",
      "The tides at Quorrow harbour reach 7 metres in March.",
    ]);
    const versions = page.getByRole("navigation", { name: "Versions" });
    async function followUp(text) {
      await page.press("Follow up");
      await page.keyboard.type(text);
      await page.press("Send");
      await versions.locator("[aria-current]", { hasText: text }).waitFor();
      await page.button("Download").waitFor();
    }

    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.press("Attach files")]);
    await chooser.setFiles([
      { name: "survey.pdf", mimeType: "application/pdf", buffer: Buffer.from(pdf) },
      { name: "empty.txt", mimeType: "text/plain", buffer: Buffer.from(" ") },
    ]);
    await page.shows(/^empty\.txt: /);
    await page.reload();
    await page.shows("Searches 1 attached file.");
    await page.input("Deep").check();
    await page.ask("How high are the tides at Quorrow harbour?");
    await page.locator(".claim", { hasText: "7 metres" }).first().locator(".cite .number").click();
    expect(await page.getByRole("dialog").locator("mark").innerText()).toContain("reach 7 metres in March");
    expect(await page.getByRole("dialog").innerText()).toMatch(/survey\.pdf.*1987.*Page 2/s);
    expect(await page.barriers()).toEqual([]);
    await page.press("Close");
    const firstId = page.runId();

    await followUp("When was the pier rebuilt?");
    await page.locator(".claim", { hasText: "rebuilt in 1987" }).first().waitFor();
    await followUp("shorter");
    const word = await page.save("Word");

    const { markdown } = await readDocument(await readFile(word.path));
    expect(markdown).toMatch(/When was the pier rebuilt\?.*→ shorter.*The pier dates from 1987/s);
    expect(web.requests).toEqual([]);
    expect((await api.get(`/v1/runs/${page.runId()}`)).body.caps).toMatchObject({ depth: 5, maxSources: 80 });
    expect(await page.barriers()).toEqual([]);
    await page.press("Download");
    expect(await page.locator(".choices button").count()).toBe(FORMATS.length);
    await page.press("Close");
    await versions.getByRole("link").first().click();
    await versions.locator("[aria-current]", { hasText: "How high" }).waitFor();
    expect([page.runId(), await versions.getByRole("link").count()]).toEqual([firstId, 3]);

    await page.follow("Runs");
    await page.input("Search your runs").fill("DATES pier");
    await page.press("Search");
    await expect.poll(() => page.locator(".rows li a").allInnerTexts(), { timeout: 30_000 }).toEqual(["shorter"]);
  });

  test("with no model the page shows the way to one, and looks for a local one only when asked", async () => {
    await using web = await serveWeb();
    await using local = await serveLocalModels({ ollama: [{ name: "writer:8b" }] });
    for (const [name, value] of Object.entries(local.env)) vi.stubEnv(name, value);
    await using api = await serveApi(against(web));
    await using page = await openPage(api);

    await page.shows("OPENAI_API_KEY");
    expect(local.requests).toEqual([]);
    await page.press("Look for Ollama or LM Studio");

    await page.shows("sourcebound serve --model ollama:writer:8b");
    expect(await page.barriers()).toEqual([]);
  });
});
