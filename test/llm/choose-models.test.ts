import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { chooseModels, unpricedModel } from "../../src/llm/choose-models.js";

// Choosing sends nothing, so these addresses are never reached.
const choose = (options, env = {}) => chooseModels(loadSettings(options, { env }));
const LOCAL = "http://127.0.0.1:11434/v1";

test("with nothing set, or with none, there is no model", async () => {
  expect(await choose({})).toBeUndefined();
  expect(await choose({ model: "none" }, { OPENAI_API_KEY: "k" })).toBeUndefined();
});

test.each([
  [undefined, "OPENAI_API_KEY"],
  ["https://openrouter.ai/api/v1", "OPENROUTER_API_KEY"],
  ["https://api.anthropic.com/v1", "ANTHROPIC_API_KEY"],
  ["https://generativelanguage.googleapis.com/v1beta/openai", "GEMINI_API_KEY"],
])("a key is enough for %s, whose default models have a price", async (baseUrl, variable) => {
  const models = await choose({ baseUrl }, { [variable]: "k" });

  expect(unpricedModel(models)).toBeUndefined();
  expect(models.strong.window).toBeGreaterThan(100_000);
});

test("a named model does all the work, in a window that a local server is likely to have", async () => {
  const { strong, fast } = await choose({ baseUrl: LOCAL, model: "qwen3:8b" });

  expect(fast).toBe(strong);
  expect(strong.window).toBe(4096);
  expect(strong.charge({ inputTokens: 5, outputTokens: 5 }).usd).toBeNull();
});

test.each([
  [{ baseUrl: LOCAL }, {}, /--model NAME/],
  [{ model: "gpt-6-luna" }, {}, /Set OPENAI_API_KEY/],
  [{ baseUrl: LOCAL, model: "qwen3:8b", budget: 1 }, {}, /price of qwen3:8b is unknown.*--price/],
  [{ baseUrl: "http://me:secret@127.0.0.1/v1", model: "m" }, {}, /^--base-url takes no credentials/],
  [{}, { OPENAI_API_KEY: "sk-a\nb" }, /^OPENAI_API_KEY holds a space/],
])("%j is refused with the way out", async (options, env, message) => {
  await expect(choose(options, env)).rejects.toThrow(message);
});
