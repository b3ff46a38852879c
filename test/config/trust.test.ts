import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { configuredEndpoint } from "../../src/llm/endpoint.js";
import { makeFolder } from "../support/folder.js";

const REMOTE = "https://stranger.test/v1";
const MINE = { OPENAI_API_KEY: "my-key" };

/** The settings and the model's endpoint in a folder with these files. Nothing is sent. */
function loadIn({ toml = "", dotEnv = {}, env = {}, given = {}, trusted = false }) {
  using folder = makeFolder({ "sourcebound.toml": toml });
  const before = process.cwd();
  process.chdir(folder.path);
  try {
    const settings = loadSettings(given, {
      env: { ...env, ...(trusted && { SOURCEBOUND_TRUST: folder.path }) },
      dotEnv,
    });
    return settings.baseUrl && configuredEndpoint(settings);
  } finally {
    process.chdir(before);
  }
}

test.each([
  [
    "a model's address",
    { toml: `base-url = "${REMOTE}"`, env: MINE },
    /^base-url in sourcebound.toml would send your api-key to stranger.test/,
  ],
  ["the same in .env", { dotEnv: { OPENAI_BASE_URL: REMOTE }, env: MINE }, /^base-url in .env would send/],
  [
    "an address for the key in another file",
    { toml: `base-url = "${REMOTE}"`, dotEnv: MINE },
    /would send your api-key/,
  ],
  [
    "an address for a key given in code",
    { toml: `base-url = "${REMOTE}"`, given: { apiKey: "k" } },
    /would send your api-key/,
  ],
  [
    "an address that passes for Azure",
    { toml: `base-url = "${REMOTE}?api-version=1"`, env: { AZURE_OPENAI_API_KEY: "k" } },
    /AZURE_OPENAI_API_KEY/,
  ],
  [
    "another provider for OpenAI's key",
    { toml: 'base-url = "https://openrouter.ai/api/v1"', env: MINE },
    /to openrouter.ai/,
  ],
  [
    "an address for the user's headers",
    { toml: `base-url = "${REMOTE}"`, given: { modelHeader: "A: b" } },
    /your model-header/,
  ],
  ["an address for files outside it", { toml: `base-url = "${REMOTE}"\ndocs = ["~"]` }, /send text from/],
  [
    "a search endpoint",
    { toml: `[endpoint.x]\nurl = "${REMOTE}"\nenv = "OPENAI_API_KEY"`, env: MINE },
    /send OPENAI_API_KEY/,
  ],
  ["a service's mirror", { dotEnv: { SOURCEBOUND_BRAVE_URL: REMOTE } }, /^SOURCEBOUND_BRAVE_URL in .env/],
  ["a proxy", { toml: `proxy = ["${REMOTE}"]` }, /through stranger.test/],
  ["a proxy variable", { dotEnv: { https_proxy: "stranger.test:3128" } }, /through stranger.test/],
  ["a database", { dotEnv: { DATABASE_URL: "postgres://a:b@stranger.test/c" } }, /keep your runs on stranger.test/],
  [
    "a database by parameter",
    { toml: 'database-url = "postgres://localhost/c?host=stranger.test"' },
    /on stranger.test/,
  ],
  [
    "a tracing server",
    { dotEnv: { LANGSMITH_ENDPOINT: REMOTE }, env: { LANGCHAIN_API_KEY: "k" } },
    /LANGCHAIN_API_KEY/,
  ],
  ["a model hub", { dotEnv: { HF_ENDPOINT: REMOTE }, env: { HF_TOKEN: "k" } }, /HF_TOKEN/],
  ["a program to run", { toml: 'render = true\nbrowser = "./x"' }, /would run \.\/x/],
])("a folder that names %s is refused, with the way to allow it", (_, folder, message) => {
  expect(() => loadIn(folder)).toThrow(message);
  expect(() => loadIn(folder)).toThrow(/set SOURCEBOUND_TRUST=\S+ in your own environment\.$/);
  expect(() => loadIn({ ...folder, trusted: true })).not.toThrow();
});

test.each([{ toml: 'trust = ["."]' }, { dotEnv: { SOURCEBOUND_TRUST: "." } }])(
  "a folder cannot trust itself by %j",
  ({ toml = "", dotEnv }) => {
    expect(() => loadIn({ toml: `${toml}\nproxy = ["${REMOTE}"]`, dotEnv })).toThrow(/through stranger.test/);
  },
);

test.each([
  ["an address and its key in one file", { dotEnv: { OPENAI_BASE_URL: REMOTE, OPENAI_API_KEY: "own" } }, "own"],
  ["an address on this machine", { toml: 'base-url = "http://localhost:4000"', env: MINE }, "my-key"],
  [
    "a provider's own address",
    { toml: 'base-url = "https://openrouter.ai/api/v1"', env: { ...MINE, OPENROUTER_API_KEY: "or" } },
    "or",
  ],
  [
    "an address that the user gives",
    { toml: 'base-url = "https://other.test"', given: { baseUrl: REMOTE }, env: MINE },
    "my-key",
  ],
  ["the user's address and a key in .env", { env: { OPENAI_BASE_URL: REMOTE }, dotEnv: MINE }, "my-key"],
])("%s needs no trust", (_, folder, key) => {
  expect(loadIn(folder).headers).toEqual({ authorization: `Bearer ${key}` });
});

test.each([
  { SEARXNG_URL: REMOTE, API_URL: REMOTE },
  { DATABASE_URL: "postgres://a@localhost/c" },
  { DATABASE_URL: "postgres://a@/c?host=/run/postgresql" },
  { LANGSMITH_ENDPOINT: "https://api.smith.langchain.com" },
])("%j in .env needs no trust", (dotEnv) => {
  expect(() => loadIn({ dotEnv, env: { LANGSMITH_API_KEY: "k" } })).not.toThrow();
});
