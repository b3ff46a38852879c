import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../../src/config/load-settings.js";
import { createBudgetGuard } from "../../src/store/budget-guard.js";
import { openStore } from "../../src/store/store.js";

export const freshHome = () => mkdtempSync(join(process.env.SOURCEBOUND_HOME, "home-"));

/** Settings, an empty store and a budget guard, for testing one tool by itself. */
export async function testServices(options = {}, env = {}) {
  const settings = loadSettings({ home: freshHome(), allowPrivate: true, hostDelay: 0, ...options }, { env });
  const store = await openStore(settings);
  const limit = { usd: settings.budget, tokens: settings.maxTokens };
  return {
    settings,
    store,
    budgetGuard: createBudgetGuard({ journal: store.journal, runId: "test", node: "search", limit }),
  };
}
