import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { serveModel } from "../support/model.js";
import { clientOf, serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

function setClock(time) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(time) });
}
afterEach(() => vi.useRealTimers());

test("a key is shown once, and the store holds only its hash", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await using api = await serveApi(options);

  const { status, body: made } = await api.post("/v1/keys", {
    name: "Operations",
    scopes: ["admin", "research", "read"],
  });
  const admin = clientOf(api.origin, made.key);
  await admin.finish();
  const listed = await admin.get("/v1/keys");

  const files = readdirSync(options.home).filter((name) => name.includes(".db"));
  const stored = files.map((name) => readFileSync(join(options.home, name), "latin1")).join();
  expect(status).toBe(201);
  expect(made.key).toMatch(/^sbk_/);
  expect(Buffer.from(made.key.slice(4), "base64url")).toHaveLength(32);
  expect(stored.includes(createHash("sha256").update(made.key).digest("hex"))).toBe(true);
  expect(stored.includes(made.key.slice(4))).toBe(false);
  expect(listed.text).not.toContain(made.key.slice(4));
  expect([made.lastUsedAt, listed.body.keys[0].lastUsedAt]).toEqual([null, expect.stringMatching(/^\d{4}-/)]);
});

test("the first key closes the server to callers without one, and revoking it does not open it again", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  const standing = async () => [(await api.get("/health")).body.needsKey, (await api.get("/v1/runs")).status];
  expect(await standing()).toEqual([false, 200]);

  const admin = await api.withKey({ scopes: ["admin"] });
  expect(await standing()).toEqual([true, 401]);

  await admin.delete(`/v1/keys/${admin.id}`);
  expect(await standing()).toEqual([true, 401]);
});

test("unknown, expired and revoked keys all get the same 401", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  setClock("2030-01-01");
  const [admin, brief, revoked] = await Promise.all(
    [{ scopes: ["admin"] }, { expiresIn: "2d" }, {}].map((wanted) => api.withKey(wanted)),
  );
  for (const key of [brief, revoked]) expect((await key.get("/v1/runs")).status).toBe(200);

  await admin.delete(`/v1/keys/${revoked.id}`);
  setClock("2030-01-03");
  const callers = [brief, revoked, clientOf(api.origin, `${admin.key}x`), clientOf(api.origin, admin.id)];
  const replies = await Promise.all(callers.map((caller) => caller.get("/v1/runs")));

  expect(replies.map(({ status }) => status)).toEqual([401, 401, 401, 401]);
  expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
  expect(replies[0].headers.get("www-authenticate")).toBe("Bearer");
  const { keys } = (await admin.get("/v1/keys")).body;
  expect(keys.map(({ status }) => status).sort()).toEqual(["active", "expired", "revoked"]);
  expect((await admin.delete("/v1/keys/key_none")).status).toBe(404);
});

test("a key may come as a bearer token or as X-Api-Key, but never in the address", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  const { key } = await api.withKey();

  expect((await api.get("/v1/runs", { authorization: `bearer ${key}` })).status).toBe(200);
  expect((await api.get("/v1/runs", { "x-api-key": key })).status).toBe(200);
  expect((await api.get(`/v1/runs?key=${key}&access_token=${key}`)).status).toBe(401);
});

test("a key's rate is shared by every server on the store, and starts afresh after a minute", async () => {
  await using web = await serveWeb();
  const options = against(web);
  await using one = await serveApi(options);
  await using two = await serveApi(options);
  setClock("2030-01-01T00:00:00Z");
  const [busy, quiet] = [await one.withKey({ rate: 4 }), await one.withKey({ rate: 4 })];
  const callers = [busy, clientOf(two.origin, busy.key)];

  const replies = await Promise.all(Array.from({ length: 10 }, (_, i) => callers[i % 2].get("/v1/runs")));

  expect(replies.filter(({ status }) => status === 200)).toHaveLength(4);
  expect(replies.find(({ status }) => status === 429).headers.get("retry-after")).toBe("60");
  expect((await quiet.get("/v1/runs")).status).toBe(200);
  setClock("2030-01-01T00:01:00Z");
  expect((await busy.get("/v1/runs")).status).toBe(200);
});

test("runs started together cannot promise more than the key's monthly budget", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const caller = await api.withKey({ monthlyBudget: 0.3 });
  const start = () => caller.post("/v1/runs", { question: QUESTION, options: { budget: 0.1, review: true } });

  const replies = await Promise.all(Array.from({ length: 6 }, start));

  expect(replies.map(({ status }) => status).sort()).toEqual([202, 202, 202, 402, 402, 402]);
  expect((await caller.get("/v1/usage")).body.left).toEqual({ usd: 0, tokens: null });
  const { runs } = (await caller.get("/v1/runs")).body;
  expect(runs).toHaveLength(3);
  await caller.post(`/v1/runs/${runs[0].runId}/cancel`);
  expect((await start()).status).toBe(202);
});

test("spending matches the provider's bill, outlasts the run, and starts afresh each month", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model));
  const caller = await api.withKey({ monthlyTokens: 500_000 });
  const { runId } = await caller.finish();
  await caller.delete(`/v1/runs/${runId}`);

  const { month, left } = (await caller.get("/v1/usage")).body;
  const refused = await caller.post("/v1/runs", { question: QUESTION });

  expect(month).toMatchObject({ ...model.bill, usd: expect.closeTo(model.bill.usd, 9) });
  expect(left.tokens).toBe(500_000 - model.bill.inputTokens - model.bill.outputTokens);
  expect([refused.status, refused.body.error.message]).toEqual([402, expect.stringContaining('lower "maxTokens"')]);
  setClock(Date.now() + 32 * 86_400_000);
  expect((await caller.get("/v1/usage")).body).toMatchObject({ total: month, left: { tokens: 500_000 } });
});

test("revoking a key stops what its runs spend", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: async () => void (await api.store.keys.revoke(caller.id)) });
  await using api = await serveApi(against(web, model));
  const caller = await api.withKey();
  const runId = await caller.start();

  await vi.waitFor(async () => expect((await api.store.runs.get(runId)).status).toBe("done"), 30_000);

  expect(model.calls.map(({ task }) => task)).toEqual(["plan"]);
});

test("a revoked key's open stream is closed", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const caller = await api.withKey();
  const { runId } = await caller.reaches(await caller.start(QUESTION, { review: true }), "paused");

  const events = await caller.events(runId, { until: () => void api.store.keys.revoke(caller.id) });

  expect(events.at(-1).data.status).toBe("paused");
});

test.each([
  [{}, '"name"'],
  [{ name: "two\nlines" }, "one line"],
  [{ name: "a", scopes: [] }, "at least one scope"],
  [{ name: "a", scopes: ["root"] }, "read, research or admin"],
  [{ name: "a", expiresIn: "soon" }, "a time such as"],
  [{ name: "a", monthlyBudget: -1 }, "an amount in dollars"],
])("the key %j is refused", async (wanted, complaint) => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));

  const { status, body } = await api.post("/v1/keys", wanted);

  expect([status, body.error.message]).toEqual([400, expect.stringContaining(complaint)]);
  expect(await api.store.keys.exist()).toBe(false);
});
