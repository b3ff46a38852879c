import { afterAll, describe, expect, test, vi } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { serveModel } from "../../support/model.js";
import { serveApi } from "../../support/server.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, holdAt, openPage } from "./open.js";

afterAll(closeBrowser);

describe.skipIf(!chromiumPath)("asking and watching", () => {
  test("a question is asked under caps, watched across a reload, and read with its evidence", async () => {
    const writing = holdAt("section");
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, writing);
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api);

    await page.getByText("More options").click();
    await page.input("Budget ($)").fill("0.25");
    await page.input("Rounds").fill("1");
    await page.input("Minutes").fill("2.5");
    await page.ask();
    await page.shows("Writing sections");
    const watched = await page.locator("main").innerText();
    await page.reload();
    await page.shows("Writing sections");

    expect(await page.locator("main").innerText()).toBe(watched);
    expect(watched).toContain(`$${Number(model.bill.usd.toFixed(4))} of $0.25`);
    expect(watched).toContain("The Moon and the tides");
    const { options } = (await api.get(`/v1/runs/${page.runId()}`)).body;
    expect(options).toMatchObject({ budget: 0.25, depth: 1, maxTime: 150 });

    writing.release();
    await page.locator(".claim", { hasText: "gravity of the Moon" }).first().locator(".cite").click();
    expect(await page.getByRole("note").innerText()).toContain("pulling on the oceans");
  });

  test("a half-typed question and its options outlive a reload, and a sent one does not come back", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    await using page = await openPage(api);

    await page.input("Question").fill("What causes ti");
    await page.getByText("More options").click();
    await page.input("Sources").fill("7");
    await page.input("Never these sites").fill("a.example, b.example");
    await page.reload();
    await page.input("Question").pressSequentially("des?");
    await page.keyboard.press("Control+Enter");
    await page.button("Download").waitFor();

    const { body } = await api.get(`/v1/runs/${page.runId()}`);
    expect(body.question).toBe("What causes tides?");
    expect(body.options).toMatchObject({ maxSources: 7, blockDomain: ["a.example", "b.example"] });
    await page.goBack();
    expect(await page.input("Question").inputValue()).toBe("");
  });

  test("a run is cancelled only after asking", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { intercept: () => "hang" });
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api);
    await page.ask();
    await page.shows("Planning");

    await page.press("Cancel run");
    await page.keyboard.press("Enter");
    expect((await api.get(`/v1/runs/${page.runId()}`)).body.status).toBe("running");
    await page.press("Cancel run");
    await page.press("Cancel the run");

    await page.shows("The run was cancelled");
    await vi.waitFor(() => expect(model.load.now).toBe(0), 20_000);
  });

  test("earlier runs are browsed a page at a time, opened and deleted", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const { runId } = await api.finish();
    for (let n = 1; n <= 30; n++)
      await api.store.runs.create({ id: `later-${n}`, owner: "local", question: `Later ${n}?`, settings: {} });
    await using page = await openPage(api, "/runs");

    await page.press("Show older runs");
    await page.follow("What causes tides?");
    await page.press("Delete");
    await page.press("Delete the run");
    await page.shows("Spent this month");

    expect(await page.locator(".rows li").count()).toBe(30);
    await page.goto(`/runs/${runId}`);
    await page.shows("There is nothing here");
  });
});
