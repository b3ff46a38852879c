// Keeps the developer's keys, proxies and stored runs, and whatever an earlier file set, out of every test file.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import "./own-environment.js";

const environment = { ...process.env };
const home = mkdtempSync(join(tmpdir(), "sourcebound-test-"));
process.env.SOURCEBOUND_HOME = home;

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, environment);
  rmSync(home, { recursive: true, force: true });
});
