import { writeFileSync } from "node:fs";
import { Command, MemorySaver } from "@langchain/langgraph";
import { expect, test } from "vitest";
import { createTools } from "../../../src/agent-tools/index.js";
import { createResearchGraph, research } from "../../../src/index.js";
import { makeFolder } from "../../support/folder.js";
import { serveModel } from "../../support/model.js";

const QUESTION = "What causes tides?";
const FILES = { "docs/tides.md": "# Tides\n\nTides are caused by the Moon.", file: "" };
/** Not even root can make a folder inside a file. */
const withoutHome = (folder) => ({ docs: [folder.file("docs")], home: folder.file("file/home") });

test("where the home cannot be written to, the graph pauses, pays and reports from memory, and says so", async () => {
  using folder = makeFolder(FILES);
  await using model = await serveModel();
  const options = { ...withoutHome(folder), ...model.options, review: true, checkpointer: new MemorySaver() };
  const graph = createResearchGraph(options);
  const thread = { configurable: { thread_id: "t" } };

  await graph.invoke({ question: QUESTION }, thread);
  const { claims, usage, warnings } = await graph.invoke(new Command({ resume: "approve" }), thread);

  expect(claims[0]).toMatchObject({ text: "Tides are caused by the Moon.", verdict: "supported" });
  expect(usage.usd).toBeCloseTo(model.bill.usd, 9);
  expect(warnings.filter((warning) => /SOURCEBOUND_HOME.*in memory/.test(warning))).toHaveLength(1);
});

test("so do the tools, but research(), which promises to survive a kill, refuses", async () => {
  using folder = makeFolder(FILES);
  await expect(research(QUESTION, withoutHome(folder))).rejects.toThrow("Cannot open");

  const tool = createTools(withoutHome(folder)).find(({ name }) => name === "research");

  expect(await tool.invoke({ question: QUESTION })).toMatch(/status: done[\s\S]*caused by the Moon/);
});

test("a damaged store is not passed over", async () => {
  using folder = makeFolder(FILES);
  writeFileSync(folder.file("store.db"), "not a database, though it is long enough to have been one".repeat(20));

  const graph = createResearchGraph({ docs: [folder.file("docs")], home: folder.path });

  await expect(graph.invoke({ question: QUESTION })).rejects.toThrow("Move it aside");
});
