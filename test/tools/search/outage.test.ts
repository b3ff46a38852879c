import { beforeEach, expect, test, vi } from "vitest";
import { OutageError } from "../../../src/common/errors.js";
import { clock } from "../../../src/common/retry.js";
import { research } from "../../../src/index.js";
import { makeFolder } from "../../support/folder.js";
import { serveModel } from "../../support/model.js";
import { planOf } from "../../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";
import { json, SERVICES, searchWith } from "./services.js";

const QUESTION = "What causes tides?";
let waitedMs = [];

beforeEach(() => {
  waitedMs = [];
  const sleep = vi.spyOn(clock, "sleep").mockImplementation(async (ms) => void waitedMs.push(ms));
  return () => sleep.mockRestore();
});

/** `statusFor(query)` gives the status with which a search fails, or nothing. */
function serveFailing(statusFor, headers = {}) {
  const intercept = ({ path, url }, response) => {
    const status = path === "/search" && statusFor(url.searchParams.get("q"));
    return status && response.writeHead(status, headers).end();
  };
  return serveWeb(TIDES, { intercept });
}

test.each([503, 500])("a search that keeps answering %i stops the run, which resumes once it is back", async (code) => {
  let status = code;
  await using web = await serveFailing(() => status);
  const options = against(web, undefined, { runId: "tides" });

  const error = await research(QUESTION, options).catch((thrown) => thrown);
  status = undefined;
  const { report, warnings } = await research(QUESTION, options);

  expect(error).toBeInstanceOf(OutageError);
  expect(error.message).toMatch(new RegExp(`^Search is down\\. SearXNG.*${code}.*--search`));
  expect(waitedMs).toEqual(expect.arrayContaining([3000, 10_000]));
  expect(report).toContain("gravity of the Moon");
  expect(warnings).toEqual([]);
});

test("a short outage is waited out, and leaves no trace in the report", async () => {
  await using web = await serveFailing(() => !waitedMs.includes(3000) && 503);
  expect(await research(QUESTION, against(web))).toMatchObject({
    report: expect.stringContaining("Moon"),
    warnings: [],
  });
});

test("a search that cannot be reached is down too", async () => {
  const web = await serveWeb();
  await web[Symbol.asyncDispose]();
  await expect(research(QUESTION, against(web))).rejects.toThrow(/Search is down.*connection was refused/);
});

test("a search that is shut for hours is not waited for", async () => {
  await using web = await serveFailing(() => 429, { "retry-after": "7200" });
  await expect(research(QUESTION, against(web))).rejects.toThrow("Search is down");
  expect(waitedMs).toEqual([]);
});

test("a search that goes down part of the way stops the run, and finished searches are not repeated", async () => {
  let isDown = true;
  await using web = await serveFailing((query) => isDown && query !== "gravity oceans" && 503);
  await using model = await serveModel({ plan: planOf("gravity oceans", "spring line", "Fundy range") });
  const options = against(web, model, { runId: "tides" });

  await expect(research(QUESTION, options)).rejects.toThrow("Search is down");
  isDown = false;

  expect((await research(QUESTION, options)).report).toContain("16 metres");
  expect(web.queries().filter((query) => query === "gravity oceans")).toHaveLength(1);
});

test("one query that fails among three costs a warning", async () => {
  await using web = await serveFailing((query) => query === "spring line" && 503);
  await using model = await serveModel({ plan: planOf("gravity oceans", "spring line", "Fundy range") });
  expect((await research(QUESTION, against(web, model))).warnings).toContain("SearXNG failed (503).");
});

test("a folder, a given page or another provider carries the run, with a warning", async () => {
  await using web = await serveFailing(() => 503);
  using folder = makeFolder({ "moon.html": TIDES["/moon"] });
  const pageContent = "Tides are caused mainly by the gravity of the Moon pulling on the oceans.";
  const retriever = { name: "notes", invoke: async () => [{ pageContent }] };

  for (const others of [{ docs: [folder.path] }, { url: [web.url("/moon")] }, { search: ["searxng", retriever] }]) {
    const { report, warnings } = await research(QUESTION, against(web, undefined, others));
    expect(report).toContain("gravity of the Moon");
    expect(warnings).toContain("SearXNG failed (503).");
  }
  expect(waitedMs).not.toContain(3000);
});

test("waiting for a paid search that is overloaded costs nothing", async () => {
  await using web = await searchWith({ anthropic: [json({}, 529), json({}, 503), SERVICES.anthropic.results] });
  await web.search();
  expect(await web.usage()).toMatchObject({ searches: 1 });
});
