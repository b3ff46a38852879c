import { expect, test, vi } from "vitest";
import { loadSettings } from "../../../src/config/load-settings.js";
import { research } from "../../../src/index.js";
import { openStore } from "../../../src/store/store.js";
import { serveModel } from "../../support/model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";

test.each([
  ["storing a page", "documents", "put"],
  ["loading a page", "documents", "get"],
  ["entering a call in the journal", "journal", "reserve"],
  ["writing to the cache", "cache", "set"],
])("a store that fails at %s stops the run, which goes on once it is mended", async (_, part, method) => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const options = against(web, model, { runId: "tides" });
  const store = await openStore(loadSettings({ home: options.home }));
  vi.spyOn(store.cache, "forRun").mockReturnValue(store.cache);
  const broken = vi.spyOn(store[part], method).mockRejectedValue(new Error("disk I/O error"));

  await expect(research(QUESTION, options)).rejects.toThrow("disk I/O error");
  broken.mockRestore();
  const { report, skipped } = await research(QUESTION, options);

  expect(report).toContain("gravity of the Moon");
  expect(JSON.stringify(skipped)).not.toContain("disk");
});
