// The command is bundled with its own LangChain, so a provider's package loads a second copy beside it.
import { expect, test } from "vitest";
import { asFlags, runCli } from "../support/cli.js";
import { serveModel } from "../support/model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

test.each([
  ["anthropic", "claude-haiku-5-5", "ANTHROPIC_BASE_URL", "ANTHROPIC_API_KEY"],
  ["google-genai", "gemini-3.8-flash", "GOOGLE_GEMINI_BASE_URL", "GEMINI_API_KEY"],
])("the command writes a report with the installed package for %s", async (provider, name, address, key) => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const flags = asFlags(against(web, undefined, { model: `${provider}:${name}`, embeddings: "none" }));

  const { stdout } = await runCli(["What causes tides?", "--json", ...flags], {
    env: { [address]: model.origin, [key]: "own-key" },
  });

  const { manuscript, usage, warnings } = JSON.parse(stdout);
  expect(warnings).toEqual([]);
  expect(manuscript.writtenBy).toBe(name);
  expect(usage.outputTokens).toBe(model.bill.outputTokens);
});
