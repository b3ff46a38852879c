import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { expireLeftovers } from "../../src/server/housekeeping.js";
import { openDatabase } from "../../src/store/sqlite.js";
import { documentOf } from "../store/contract/samples.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

test("what searches leave behind expires, while runs, the totals and a waiting graph's pages stay", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await using api = await serveApi(options);
  const database = openDatabase(join(options.home, "store.db"));
  const rows = () =>
    ["calls", "documents", "cache"].map((table) => database.prepare(`SELECT * FROM ${table}`).all().length);
  const { runId } = await api.finish("Where is Fundy?");
  await api.store.documents.put("0123456789abcdef", documentOf("Under review."));
  const [calls, documents] = rows();
  await api.post("/v1/search", { queries: ["spring tides", "Moon"] });
  const { total } = (await api.get("/v1/usage")).body;
  expect(rows()[0]).toBeGreaterThan(calls);

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 65 * 86_400_000 });
  await expireLeftovers(api.store, loadSettings(options)).finally(() => vi.useRealTimers());

  expect(rows()).toEqual([calls, documents, 0]);
  expect((await api.get("/v1/usage")).body.total).toEqual(total);
  expect((await api.get(`/v1/runs/${runId}/sources/1`)).status).toBe(200);
});

test("health tells of a damaged store, and only the log says where it is", async () => {
  await using web = await serveWeb();
  const options = against(web);
  await using api = await serveApi(options);
  using log = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  expect((await api.get("/health")).status).toBe(200);
  const database = openDatabase(join(options.home, "store.db")).unsafeMode();
  database.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_master SET rootpage = 999999 WHERE name = 'runs';
    PRAGMA schema_version = 999`);

  const { status, body } = await api.get("/health");

  expect([status, body.error.message]).toEqual([502, expect.stringMatching(/^The server's database is damaged\./)]);
  expect(body.error.message).not.toContain(options.home);
  expect(log.mock.calls.join()).toMatch(/store\.db is damaged\. Restore a backup/);
});
