import { afterAll, describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { serveModel } from "../../support/model.js";
import { outlineOf, planOf } from "../../support/scripted-model.js";
import { serveApi } from "../../support/server.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, openPage } from "./open.js";

afterAll(closeBrowser);

describe.skipIf(!chromiumPath)("a finished report", () => {
  test("downloads in every format, under an access key", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const client = await api.withKey();
    const { runId } = await client.finish();
    await using page = await openPage(api, `/runs/${runId}`);
    await page.input("Access key").fill(client.key);
    await page.press("Continue");

    const files = [];
    for (const format of ["Web page", "Markdown", "Word", "PDF", "JSON", "BibTeX", "RIS", "CSL-JSON"])
      files.push(await page.save(format));

    const starts = {
      html: /^<!doctype/,
      md: /^# /,
      docx: /^PK/,
      pdf: /^%PDF/,
      json: /^\{/,
      bib: /^@/,
      ris: /^TY/,
      "csl.json": /^\[/,
    };
    expect(files).toMatchObject(
      Object.entries(starts).map(([ending, start]) => ({
        name: `what-causes-tides.${ending}`,
        text: expect.stringMatching(start),
      })),
    );
  });

  test("is shared by a link that outlives a reload, until sharing is stopped", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const permissions = ["clipboard-read", "clipboard-write"];
    await using page = await openPage(api, `/runs/${(await api.finish()).runId}`, { permissions });

    await page.press("Share");
    await page.press("Create a link");
    await page.input("Link").waitFor();
    await page.reload();
    await page.press("Shared");
    await page.press("Copy the link");
    await page.shows("Copied.");
    const link = await page.evaluate(() => navigator.clipboard.readText());

    expect(await (await fetch(link)).text()).toContain("gravity of the Moon");
    await page.press("Stop sharing");
    await page.shows("The link no longer works");
    expect((await fetch(link)).status).toBe(404);
  });

  test("is rated, and a claim is marked wrong from its citation and unmarked from the list", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planOf("Moon tides", "Fundy range") });
    await using api = await serveApi(against(web, model));
    const { runId } = await api.finish();
    const said = async () => (await api.get(`/v1/runs/${runId}/feedback`)).body;
    const wrong = async () => (await said()).claims.filter((claim) => claim.wrong).map(({ text }) => text);
    await using page = await openPage(api, `/runs/${runId}`);

    await page
      .locator(".claim", { hasText: /^The Bay of Fundy has/ })
      .last()
      .locator(".cite")
      .click();
    await page.press("Mark as wrong");
    await page.locator(".claim.wrong").waitFor();
    await page.press("Not useful");
    await page.getByRole("button", { name: "Not useful", pressed: true }).waitFor();
    await page.reload();

    expect(await page.locator(".claim.wrong").innerText()).toContain("16 metres");
    expect([(await said()).rating, await wrong()]).toEqual(["bad", [expect.stringContaining("16 metres")]]);
    await page.getByText("Mark a claim as wrong").click();
    await page.getByRole("button", { name: "Mark as wrong", pressed: true }).click();
    await page.locator(".claim.wrong").waitFor({ state: "detached" });
    expect(await wrong()).toEqual([]);
  });

  test("keeps the reader's place over a reload, and on the way back from its contents", async () => {
    let gauges = 0;
    const reading = (cite) => `The gauge at station S${++gauges}x rose ${cite}.`;
    const section = (_, usual) =>
      [usual, ...Array.from({ length: 40 }, () => reading(/\[\d+\]/.exec(usual)))].join(" ");
    const outline = outlineOf({ Moon: /oceans/, Sun: /Sun/, Fundy: /Fundy/ });
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({
      plan: planOf("gravity oceans", "Sun spring", "Fundy range"),
      outline,
      section,
    });
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api, `/runs/${(await api.finish()).runId}`, {
      viewport: { width: 1300, height: 600 },
    });
    const top = () => page.evaluate(() => scrollY);

    await page.follow("References");
    expect(await top()).toBeGreaterThan(1000);
    await page.goBack();
    await expect.poll(top, { timeout: 20_000 }).toBeLessThan(1000);
    await page.evaluate(() => scrollTo(0, 300));
    await expect.poll(() => page.evaluate(() => history.state?.top), { timeout: 20_000 }).toBe(300);
    await page.reload();
    await page.button("Download").waitFor();

    expect(await top()).toBe(300);
  });

  test("goes into a notebook, which is searched, copied, downloaded, imported and deleted", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    await api.finish(undefined, { notebook: "küste" });
    await using page = await openPage(api, "/notebooks");

    await page.follow("küste");
    await page.getByRole("searchbox").fill("gravity");
    await page.press("Look up");
    expect(await page.locator(".recalled li").first().innerText()).toContain("pulling on the oceans");
    const file = await page.save("JSON");
    await page.press("Copy");
    await page.getByRole("dialog").getByRole("button", { name: "Copy" }).click();
    await page.getByRole("heading", { name: "küste-copy" }).waitFor();
    await page.press("Delete");
    await page.press("Delete the notebook");
    await page.press("Import a notebook");
    await page.input("File").setInputFiles(file.path);
    await page.input("Name").click();
    await page.keyboard.type("again\n");
    await page.shows("imported, not confirmed here");
    await page.press("Ask here");

    expect(await page.input("Notebook").inputValue()).toBe("again");
    const { notebooks } = (await api.get("/v1/notebooks")).body;
    expect(notebooks.map(({ name }) => name).sort()).toEqual(["again", "küste"]);
  });
});
