// Keeps the developer's keys, proxies and stored runs out of every test.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import "./own-environment.js";

const home = mkdtempSync(join(tmpdir(), "sourcebound-test-"));
process.env.SOURCEBOUND_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
