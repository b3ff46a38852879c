// Keeps the developer's keys, proxies and stored runs out of every test.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import "./loopback-only.mjs";

const OURS = /^(SOURCEBOUND|OPENAI|SEARXNG|LANGSMITH|LANGCHAIN)_|_API_KEY$|^GITHUB_TOKEN$|^DATABASE_URL$|_PROXY$/i;
for (const name of Object.keys(process.env)) if (OURS.test(name)) delete process.env[name];

const home = mkdtempSync(join(tmpdir(), "sourcebound-test-"));
process.env.SOURCEBOUND_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
