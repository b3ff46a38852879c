import { afterAll, describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { serveModel } from "../../support/model.js";
import { planOf } from "../../support/scripted-model.js";
import { serveApi } from "../../support/server.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, openPage } from "./open.js";

afterAll(closeBrowser);

const plan = planOf("Moon gravity tides", "Spring tides");

describe.skipIf(!chromiumPath)("reviewing", () => {
  test("the plan is reworded, cut and added to, and the edits outlive a reload", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan }, { intercept: ({ task }) => (task === "notes" ? "hang" : null) });
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api);
    await page.input("Let me review the plan").check();
    await page.ask();

    await page.press("Drop sub-question 1");
    await page.input("Sub-question 1").fill("When are tides strongest?");
    await page.input("Searches for sub-question 1").fill("neap\n\nfull moon");
    await page.press("Add a sub-question");
    await page.keyboard.type("Fundy");
    await page.reload();
    expect(web.queries()).toEqual([]);
    await page.press("Approve the plan");
    await page.shows("Taking notes");

    expect(web.queries().sort()).toEqual(["Fundy", "full moon", "neap"]);
    expect(await page.locator(".plan li").allInnerTexts()).toEqual(["When are tides strongest?", "Fundy"]);
  });

  test("a direction brings a revised plan back, and the run can be cancelled there", async () => {
    const revise = ({ user }) => (user.includes("Canada") ? planOf("Tides in Canada") : plan);
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: revise });
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api, `/runs/${await api.start(undefined, { review: true })}`);

    await page.input("A direction in your own words").fill("Only Canada");
    await page.press("Send the direction");
    await page.button("Approve the plan").waitFor();

    expect(await page.input("Sub-question 1").inputValue()).toBe("Tides in Canada?");
    await page.input("Sub-question 1").fill(" ");
    await page.press("Approve the plan");
    await page.shows("A plan needs a sub-question");
    await page.press("Cancel run");
    await page.press("Cancel the run");
    await page.shows("The run was cancelled");
    expect(web.queries()).toEqual([]);
  });

  test("a source that is unticked is never read", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    await using page = await openPage(api, `/runs/${await api.start(undefined, { reviewSources: true, depth: 1 })}`);

    await page.input("Read The Bay of Fundy").uncheck();
    await page.reload();
    await page.press("Approve the sources");
    await page.button("Download").waitFor();

    expect(web.pagesRead().sort()).toEqual(["/moon", "/sun"]);
  });

  test("a tab in the background gives up its connection, yet sees a review answered elsewhere", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const runId = await api.start(undefined, { review: true });
    await using page = await openPage(api, `/runs/${runId}`);
    await page.button("Approve the plan").waitFor();
    expect(await page.title()).toMatch(/^Needs review/);

    const hungUp = page.waitForEvent("requestfailed", (request) => request.url().endsWith("/events"));
    await page.evaluate(() => void Object.defineProperty(document, "hidden", { value: true }));
    await hungUp;
    await api.post(`/v1/runs/${runId}/review`, {});

    await page.shows("Claims supported");
    expect(await page.button("Approve the plan").count()).toBe(0);
  });
});
