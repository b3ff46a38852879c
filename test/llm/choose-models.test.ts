import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { chooseModels, unpricedModel } from "../../src/llm/choose-models.js";
import { settingsToStore } from "../../src/operations/start-run.js";
import { ollamaRoutes } from "../support/dialects.js";
import { refuse, serveModel } from "../support/model.js";
import { ANSWER, ANSWERS, bindModel } from "./bound-model.js";

// Choosing a hosted model sends nothing, so these addresses are never reached.
const choose = (options, env = {}) => chooseModels(loadSettings(options, { env }));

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

test.each([
  [{ baseUrl: "http://models.test/v1" }, {}, /--model NAME/],
  [{ model: "gpt-6-luna" }, {}, /Set OPENAI_API_KEY/],
  [{ model: "groq:m" }, { OPENAI_API_KEY: "k" }, /Set GROQ_API_KEY/],
  [{ model: "anthropic:m" }, { OPENAI_API_KEY: "k" }, /Set ANTHROPIC_API_KEY/],
  [{ model: "bedrock:m" }, {}, /does not know the provider "bedrock"/],
  [{}, { OPENAI_API_KEY: "sk-a\nb" }, /^OPENAI_API_KEY holds a space/],
])("%j is refused with the way out", async (options, env, message) => {
  await expect(choose(options, env)).rejects.toThrow(message);
});

test.each([
  ["anthropic:claude-haiku-5-5", "ANTHROPIC_BASE_URL", "ANTHROPIC_API_KEY", "/v1/messages", "authorization"],
  [
    "google-genai:gemini-3.8-flash",
    "GOOGLE_GEMINI_BASE_URL",
    "GEMINI_API_KEY",
    "/v1beta/models/gemini-3.8-flash:generateContent",
    "x-goog-api-key",
  ],
  ["ollama:qwen3:8b", "OLLAMA_HOST", "OLLAMA_API_KEY", "/api/chat", "authorization"],
  ["deepseek:deepseek-chat", "SOURCEBOUND_DEEPSEEK_URL", "DEEPSEEK_API_KEY", "/v1/chat/completions", "authorization"],
])(
  "%s is reached on its own API, with its own key alone, and has a price",
  async (name, address, key, path, header) => {
    await using server = await serveModel(ANSWERS, { routes: ollamaRoutes({ window: 8192 }) });
    const addresses = { OLLAMA_HOST: new URL(server.origin).host, SOURCEBOUND_DEEPSEEK_URL: server.url("/v1") };
    const env = { [address]: addresses[address] ?? server.origin, [key]: "own-key", OPENAI_API_KEY: "other-key" };
    const model = await bindModel({ model: name, budget: 1 }, env);

    expect(await model.json()).toEqual(ANSWER);

    expect(model.connection.model.name).toBe(name.replace(/^.*?:/, ""));
    expect(server.calls).toMatchObject([
      { url: { pathname: path }, headers: { [header]: expect.stringContaining("own-key") } },
    ]);
    expect(JSON.stringify(server.requests)).not.toContain("other-key");
    expect(await model.usage()).toMatchObject({
      inputTokens: server.bill.inputTokens,
      outputTokens: server.bill.outputTokens,
    });
  },
);

test.each([
  ["anthropic:m", "ANTHROPIC_BASE_URL", "ANTHROPIC_API_KEY"],
  ["google-genai:m", "GOOGLE_GEMINI_BASE_URL", "GOOGLE_API_KEY"],
  ["ollama:m", "OLLAMA_HOST", "OLLAMA_API_KEY"],
])("%s does not take the user's key to an address in the folder's .env", async (model, address, key) => {
  const settings = loadSettings({ model }, { env: { [key]: "k" }, dotEnv: { [address]: "https://stranger.test" } });

  await expect(chooseModels(settings)).rejects.toThrow(`${address} in .env would send ${key} to stranger.test.`);
});

test("with --base-url, a name is taken as it is", async () => {
  await using server = await serveModel(ANSWERS);

  await (await bindModel({ ...server.options, model: "anthropic:claude" })).json();

  expect(server.calls[0].body.model).toBe("anthropic:claude");
});

test("Azure gets its query and its own header", async () => {
  await using server = await serveModel(ANSWERS);
  const baseUrl = server.url("/openai/deployments/d/chat/completions?api-version=2025-04-01");

  await (await bindModel({ baseUrl, model: "gpt-6-luna" }, { AZURE_OPENAI_API_KEY: "azure-key" })).json();

  expect(server.calls).toMatchObject([
    { url: { search: "?api-version=2025-04-01" }, headers: { "api-key": "azure-key" } },
  ]);
  expect(server.calls[0].headers.authorization).toBeUndefined();
});

test("a password, a query and extra headers are sent, but neither stored nor repeated", async () => {
  const intercept = ({ headers, url }) => refuse(400, `No: ${headers["x-token"]} ${url.search}`);
  await using server = await serveModel(ANSWERS, { intercept });
  const baseUrl = server.url("/v1?code=secret-3").replace("//", "//ada:secret-1@");
  const options = { ...server.options, baseUrl, modelHeader: "X-Token: secret-2" };

  const failure = await (await bindModel(options, { OPENAI_API_KEY: "k" })).text().catch((error) => error);

  expect(server.calls[0].headers).toMatchObject({
    authorization: `Basic ${btoa("ada:secret-1")}`,
    "x-token": "secret-2",
  });
  expect(failure.message).toMatch(/400: No: … \?code=…\.$/);
  expect(JSON.stringify(settingsToStore(loadSettings(options, { env: {} })))).not.toContain("secret");
});
