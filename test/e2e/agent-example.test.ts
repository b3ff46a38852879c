// This uses the build, as a user does.
import { expect, test } from "vitest";
import { LOOPBACK_ONLY, start } from "../support/cli.js";
import { serveToolCaller } from "../support/tool-caller.js";

test("the example agent searches, reads and checks its claim", async () => {
  const sourceIn = (reply) => /^source.*?: (\S+)/m.exec(reply)[1];
  const sentenceIn = (reply) => /^│ ([A-Z][\w ,]{50,}\.)/m.exec(reply)[1];
  await using model = await serveToolCaller([
    () => ["search", { queries: ["MockAgent"] }],
    (reply) => ["read", { url: sourceIn(reply) }],
    (reply) => ["check_claims", { claims: [{ text: sentenceIn(reply), urls: [sourceIn(reply)] }] }],
  ]);
  const args = [...LOOPBACK_ONLY, "--import", "tsx", "examples/agent.ts", "scripted", "What is a MockAgent?"];
  const env = { OPENAI_BASE_URL: model.url("/v1"), OPENAI_API_KEY: "none" };

  const { status, stdout, stderr } = await start(process.execPath, args, { cwd: process.cwd(), env }).exited;

  expect(stderr).toMatch(/search → found: 5 sources.*\nread → source: file:.*Mock/);
  expect(stdout).toMatch(/^claims: 1 supported/);
  expect(status).toBe(0);
  expect(model.calls[0].body.tools.map((tool) => tool.function.name)).toContain("research");
});
