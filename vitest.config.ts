import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const files = readdirSync("test", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.ts") && !/^local[\\/]/.test(name))
  .map((name) => `test/${name.replaceAll("\\", "/")}`);
const holding = (pattern: RegExp): string[] => files.filter((file) => pattern.test(readFileSync(file, "utf8")));

/** A mocked module must not outlive its file. The other files share modules, which take longer to load than to test. */
const mocking = holding(/\bvi\.mock\(/);
const STARTS_PROCESSES =
  /support\/(cli|browser|postgres|workers|langgraph-server|optional)\.js|child_process|\/open\.js/;
const system = holding(STARTS_PROCESSES).filter((file) => !mocking.includes(file));
const unit = files.filter((file) => !system.includes(file) && !mocking.includes(file));

const projects = [
  { name: "unit", include: unit, isolate: false },
  { name: "mocking", include: mocking },
  { name: "system", include: system, isolate: false },
];

/** `npm run test:local`. Real model servers want every core, and crawl when they must share them. */
const withRealServers = {
  name: "local",
  include: ["test/local/*.test.ts"],
  fileParallelism: false,
  testTimeout: 1_800_000,
  hookTimeout: 600_000,
};

export default defineConfig(({ mode }) => ({
  // Node 20 cannot parse `await using`, so the tests are compiled down.
  oxc: { target: "node20" },
  test: {
    setupFiles: ["test/support/isolate.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    unstubEnvs: true,
    // Many tests wait on timers and processes, so there is room for more workers than cores.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    projects: (mode === "servers" ? [withRealServers] : projects).map((test) => ({ extends: true, test })),
  },
}));
