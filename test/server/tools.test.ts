import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const PARAPHRASE = "The Moon's gravity is the chief reason why oceans have tides.";

test("search, read and check answer at once, and start no run", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const url = web.url("/fundy");
  const ranges = [16, 61].map((metres) => ({ text: `The Bay of Fundy has a range of ${metres} metres.`, urls: [url] }));

  const found = await api.post("/v1/search", { queries: ["highest tides Fundy"], maxSources: 1 });
  const page = await api.post("/v1/read", { url });
  const audit = await api.post("/v1/check", { claims: ranges });

  expect(found.body.sources).toMatchObject([{ url, text: expect.stringContaining("16 metres") }]);
  expect(page.body).toMatchObject({ title: "The Bay of Fundy", text: expect.stringContaining("funnel") });
  expect(audit.body.claims.map(({ verdict }) => verdict === "supported")).toEqual([true, false]);
  expect((await api.get("/v1/runs")).body.runs).toEqual([]);
});

test("they read no file outside the operator's folders, and no private address", async () => {
  using folder = makeFolder({ "open/tides.md": "Tides follow the Moon.", "closed.md": "The code word is heron." });
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web, undefined, { docs: [folder.file("open")], allowPrivate: false }));
  const [open, closed] = ["open/tides.md", "closed.md"].map((name) => pathToFileURL(folder.file(name)).href);

  const reads = await Promise.all([open, closed, web.url("/moon")].map((url) => api.post("/v1/read", { url })));
  const audit = await api.post("/v1/check", { claims: [{ text: "The code word is known.", urls: [closed] }] });

  expect(reads.map(({ status }) => status)).toEqual([200, 422, 422]);
  expect(audit.body.claims[0].verdict).toBe("unchecked");
  expect(audit.text).not.toContain("heron");
  expect(web.requests).toEqual([]);
});

test("their model calls are charged to the key, and stop at its limit", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model));
  const [paying, spent] = [await api.withKey(), await api.withKey({ monthlyBudget: 0 })];
  const request = { claims: [{ text: PARAPHRASE, urls: [web.url("/moon")] }] };

  const byRules = await spent.post("/v1/check", request);
  const unsummarised = await spent.post("/v1/search", { queries: ["tides"], summarize: true });
  expect(model.calls).toEqual([]);
  const byModel = await paying.post("/v1/check", request);

  expect([byRules, byModel].map(({ body }) => body.claims[0].checkedBy)).toEqual(["rules", "model"]);
  expect(unsummarised.body).toMatchObject({ summary: null, warnings: [expect.stringContaining("no room")] });
  expect((await paying.get("/v1/usage")).body.month.usd).toBeCloseTo(model.bill.usd, 9);
});

test("the operator's ceiling holds for a check too", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model, { ceiling: { budget: 0 } }));

  const { status } = await api.post("/v1/check", { claims: [{ text: PARAPHRASE, urls: [web.url("/moon")] }] });

  expect([status, model.calls]).toEqual([200, []]);
});
