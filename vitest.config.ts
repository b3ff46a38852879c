import { defineConfig } from "vitest/config";

export default defineConfig({
  // Node 20 cannot parse `await using`, so the tests are compiled down.
  oxc: { target: "node20" },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/isolate.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    unstubEnvs: true,
  },
});
