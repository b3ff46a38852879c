import { describe, expect, test } from "vitest";
import { assertSameSite, isLocal } from "../../src/server/exposure.js";
import { serveModel } from "../support/model.js";
import { rawRequest, serveApi } from "../support/server.js";
import { against, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

describe("other sites", () => {
  const LOCAL = { host: "127.0.0.1" };
  const PROXIED = { host: "127.0.0.1", publicUrl: "https://research.example" };
  const OPEN = { host: "0.0.0.0" };

  test.each([
    [LOCAL, { host: "localhost:8787" }],
    [LOCAL, { host: "[::1]:8787", origin: "http://[::1]:8787" }],
    [PROXIED, { host: "research.example", origin: "https://research.example" }],
    [PROXIED, { host: "127.0.0.1:8787", origin: "https://research.example" }],
    [OPEN, { host: "box.example:8787", origin: "http://box.example:8787" }],
  ])("%j answers %j", (exposure, headers) => {
    expect(() => assertSameSite(new Headers(headers), exposure)).not.toThrow();
  });

  test.each([
    [LOCAL, {}],
    [LOCAL, { host: "rebound.example:8787", origin: "http://rebound.example:8787" }],
    [LOCAL, { host: "localhost.example" }],
    [LOCAL, { host: "127.0.0.1.example" }],
    [LOCAL, { host: "localhost:8787", origin: "http://localhost:3000" }],
    [LOCAL, { host: "localhost:8787", origin: "null" }],
    [PROXIED, { host: "research.example", origin: "https://other.example" }],
    [OPEN, { host: "box.example", origin: "https://other.example" }],
  ])("%j refuses %j", (exposure, headers) => {
    expect(() => assertSameSite(new Headers(headers), exposure)).toThrow(/may not call|does not answer/);
  });

  test("only loopback without a proxy is local", () => {
    const local = ["localhost", "127.0.0.2", "::1", "::ffff:127.0.0.1"];
    const hosts = [...local, "0.0.0.0", "::", "192.0.2.7", "box.example"];

    expect(hosts.filter((host) => isLocal({ host }))).toEqual(local);
    expect(isLocal(PROXIED)).toBe(false);
  });

  test("cannot start a run by a script, a form or a name pointed at this machine", async () => {
    await using web = await serveWeb(TIDES);
    await using api = await serveApi(against(web));
    const statusWith = async (headers) =>
      (await rawRequest(`${api.origin}/v1/runs`, headers, JSON.stringify({ question: QUESTION }))).status;

    expect(await statusWith({ origin: "https://other.example" })).toBe(403);
    expect(await statusWith({ host: "rebound.example" })).toBe(403);
    expect(await statusWith({ "content-type": "text/plain" })).toBe(400);
    expect((await api.get("/v1/runs")).body.runs).toEqual([]);
    expect(await statusWith({ origin: api.origin })).toBe(202);
  });
});

test("a server behind a proxy needs a key, even if nobody told it of the proxy", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  const publicUrl = "https://research.example";
  await expect(serveApi(options, { publicUrl })).rejects.toThrow("sourcebound keys create");
  await using untold = await serveApi(options);
  expect((await untold.get("/v1/runs", { "x-forwarded-for": "203.0.113.9" })).status).toBe(401);

  const caller = await untold.withKey();
  const { runId } = await caller.finish();
  await using told = await serveApi(options, { publicUrl });

  const { body } = await told.post(`/v1/runs/${runId}/share`, undefined, { "x-api-key": caller.key });
  expect(body.url).toMatch(/^https:\/\/research\.example\/shared\/[\w-]{43}$/);
});

test("a caller's caps are lowered to the operator's ceilings, and the run keeps to them", async () => {
  await using web = await serveWeb(harbours(12));
  await using model = await serveModel();
  await using api = await serveApi(against(web, model, { budget: 0.2, ceiling: { maxSources: 2, depth: 1 } }));

  const run = await api.finish("How high are the tides at each harbour?", { budget: 50, maxSources: 12, depth: 9 });

  expect(run.options).toMatchObject({ budget: 0.2, maxSources: 2, depth: 1 });
  expect(run.result.sources).toHaveLength(2);
  expect((await api.get("/v1/config")).body).toMatchObject({
    ceilings: { budget: 0.2, maxSources: 2, depth: 1 },
    defaults: { maxSources: 2 },
  });
});

test("no reply holds the operator's provider key", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model, { apiKey: "sk-never-shown" }));
  const run = await api.finish();

  const told = [run, await api.events(run.runId), (await api.get("/v1/config")).body];

  expect(model.calls[0].headers.authorization).toContain("sk-never-shown");
  expect(JSON.stringify(told)).not.toContain("sk-never-shown");
});

test("a wrong request is refused in one line, and stores nothing", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const withOptions = (options) => ({ question: QUESTION, options });
  const cases = [
    ["{", 400, "valid JSON"],
    [{}, 400, '"question" is missing'],
    [{ question: " " }, 400, "empty"],
    [{ question: QUESTION, depth: 1 }, 400, 'goes in "options"'],
    [withOptions({ maxSource: 1 }), 400, 'Did you mean "maxSources"'],
    [withOptions({ depth: 0 }), 400, "from 1 to 100"],
    [withOptions({ url: ["file:///notes.txt"] }), 400, "starts with http"],
    ...["docs", "baseUrl", "allowPrivate", "ceiling"].map((name) => [withOptions({ [name]: "x" }), 400, "operator"]),
    [{ question: "x".repeat(1_000_001) }, 413, "over 1 MB"],
  ];

  for (const [body, status, complaint] of cases) {
    const reply = await api.post("/v1/runs", body);
    expect([reply.status, reply.body.error.message]).toEqual([status, expect.stringContaining(complaint)]);
  }
  expect(await api.store.runs.list()).toEqual([]);
});
