// Keeps the developer's keys and proxies from this process and those that it starts, and keeps it on loopback.
import "./loopback-only.mjs";

const OURS =
  /^(SOURCEBOUND|OPENAI|ANTHROPIC|OLLAMA|SEARXNG|LANGSMITH|LANGCHAIN)_|_API_KEY$|^GITHUB_TOKEN$|^DATABASE_URL$|_PROXY$/i;
for (const name of Object.keys(process.env)) if (OURS.test(name)) delete process.env[name];

// The command would otherwise fetch a model. A test that wants one names it, and its own hub if it downloads.
Object.assign(process.env, { SOURCEBOUND_EMBEDDINGS: "none", HF_HUB_OFFLINE: "1" });
