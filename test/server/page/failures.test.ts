import { afterAll, describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { refuse, serveModel } from "../../support/model.js";
import { serveApi } from "../../support/server.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { closeBrowser, openPage } from "./open.js";

afterAll(closeBrowser);

describe.skipIf(!chromiumPath)("when something fails", () => {
  test("with no usable source the reasons are shown, and the question goes back into the form", async () => {
    await using web = await serveWeb({}, { search: () => ["/gone"] });
    await using api = await serveApi(against(web));
    await using page = await openPage(api, `/runs/${await api.start("Who invented the zip?", { depth: 2 })}`);

    await page.shows("No usable source was found");
    expect(await page.locator(".outcome").innerText()).toMatch(/\/gone: .*404/);
    expect(await page.locator(".outcome").innerText()).not.toContain("--docs");
    await page.press("Ask again");

    expect(await page.input("Question").inputValue()).toBe("Who invented the zip?");
    expect(await page.input("Rounds").inputValue()).toBe("2");

    await page.getByRole("link", { name: "Runs", exact: true }).click();
    expect(await page.locator(".rows .badge").innerText()).toBe("No usable source");
  });

  test("a refused cap or option is named and focused, and the question stays", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    await using api = await serveApi(against(web, model, { ceiling: { depth: 2 } }));
    const client = await api.withKey({ monthlyBudget: 0.5 });
    await using page = await openPage(api);
    await page.input("Access key").fill(client.key);
    await page.press("Continue");
    const hasFocus = (label) => page.input(label).evaluate((input) => input === document.activeElement);

    await page.ask(" ");
    await page.shows("Type a question first");
    await page.getByText("More options").click();
    await page.input("Rounds").fill("3");
    await page.ask();
    expect(await hasFocus("Rounds")).toBe(true);
    await page.input("Rounds").fill("2");
    await page.press("Research");
    await page.shows("Ask for a lower “Budget”");
    expect(await hasFocus("Budget ($)")).toBe(true);
    await page.input("Budget ($)").fill("0.4");
    await page.input("Pages to read").fill("tides.html");
    await page.press("Research");
    await page.shows("Each line of “Pages to read” must be an address");
    expect((await client.get("/v1/runs")).body.runs).toEqual([]);
    await page.input("Pages to read").clear();
    await page.press("Research");

    await page.shows("Claims supported");
  });

  test("a stopped run says why, and resumes", async () => {
    let isRefused = true;
    const intercept = () => isRefused && refuse(401, { message: "Incorrect API key", code: "invalid_api_key" });
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { intercept });
    await using api = await serveApi(against(web, model));
    await using page = await openPage(api, `/runs/${await api.start()}`);

    await page.shows("refused the server's key");
    isRefused = false;
    await page.press("Resume");

    await page.shows("Claims supported");
  });

  test("while the server is away the page says so, and then carries on with nothing shown twice", async () => {
    let hangs = true;
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { intercept: ({ task }) => hangs && task === "section" && "hang" });
    const options = against(web, model);
    const first = await serveApi(options);
    await using page = await openPage(first, `/runs/${await first.start()}`);
    await page.shows("Writing sections");
    const sources = await page.locator(".numbered li").allTextContents();

    await first[Symbol.asyncDispose]();
    await page.shows("The server does not answer");
    hangs = false;
    await using _second = await serveApi(options, { port: Number(new URL(first.origin).port) });

    await page.shows("Claims supported");
    expect(await page.locator(".banner").innerText()).toBe("");
    expect(sources).not.toEqual([]);
    expect(await page.locator(".numbered li").allTextContents()).toEqual(sources);
  });

  test("a question that cannot be sent is kept", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    await using page = await openPage(api);
    await page.input("Question").waitFor();

    await page.context().setOffline(true);
    await page.ask();
    await page.shows("Check that it is running");
    await page.context().setOffline(false);
    await page.press("Research");

    await page.shows("Claims supported");
  });
});

describe.skipIf(!chromiumPath)("access keys", () => {
  test("a wrong key is refused, and a revoked one is replaced without losing the question", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const [first, second] = [await api.withKey(), await api.withKey()];
    await using page = await openPage(api);
    const enter = (key) =>
      page
        .input("Access key")
        .fill(key)
        .then(() => page.press("Continue"));

    await enter("ключ");
    await page.shows("That is not an access key");
    await enter("sb_wrong");
    await page.shows("unknown, expired or revoked");
    await enter(` ${first.key} `);
    await page.input("Question").fill("What causes tides?");
    await api.store.keys.revoke(first.id);
    await page.reload();
    await page.shows("Your key has expired or was revoked");
    await enter(second.key);

    expect(await page.input("Question").inputValue()).toBe("What causes tides?");
    expect(await page.evaluate(() => localStorage.length)).toBe(0);
  });

  test("a remembered key opens other tabs, and signing out leaves nothing behind", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const { key } = await api.withKey();
    await using page = await openPage(api);
    await page.input("Remember it on this device").check();
    await page.input("Access key").fill(key);
    await page.press("Continue");
    await page.input("Question").fill("Something private");

    const other = await page.context().newPage();
    await other.goto("/runs");
    await other.getByText("No runs yet").waitFor();
    await page.press("Sign out");
    await page.input("Access key").waitFor();

    expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
  });

  test("a key that may only read is offered nothing else", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const { key } = await api.withKey({ scopes: ["read"] });
    await using page = await openPage(api);
    await page.input("Access key").fill(key);
    await page.press("Continue");

    await page.shows("This key cannot start runs");
    expect(await page.button("Research").count()).toBe(0);
  });
});
