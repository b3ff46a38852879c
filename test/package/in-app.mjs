// Run by scripts/test-package.sh inside an app that has its own LangChain, whatever its version.
import assert from "node:assert/strict";
import { Command, MemorySaver, MessagesAnnotation, START, StateGraph } from "@langchain/langgraph";
import { createResearchGraph } from "sourcebound";

const QUESTION = "What causes tides?";
const ANSWER = /caused by the Moon/;
const say = (content) => ({ messages: [{ role: "user", content }] });
const docs = ["docs"];

// A chat: review, a typed approval, and a fork.
const graph = createResearchGraph({ docs, review: true, checkpointer: new MemorySaver() });
const thread = { configurable: { thread_id: "chat" } };
const paused = await graph.invoke(say(QUESTION), thread);
assert.equal(paused.__interrupt__[0].value.action_requests[0].name, "review_plan");
assert.match(paused.messages.at(-1).text, /Researching/);
const done = await graph.invoke(say("approve"), thread);
assert.match(done.report, ANSWER);
assert.equal(done.messages.length, 3);
const fork = await graph.invoke(null, (await graph.getState(thread)).parentConfig);
assert.match(fork.report, ANSWER);
assert.notEqual(fork.runId, done.runId);

// A subgraph, which pauses on its parent's thread.
const parent = new StateGraph(MessagesAnnotation)
  .addNode("research", createResearchGraph({ docs }).withConfig({ configurable: { review: true } }))
  .addEdge(START, "research")
  .compile({ checkpointer: new MemorySaver() });
await parent.invoke(say(QUESTION), thread);
const { messages } = await parent.invoke(new Command({ resume: { decisions: [{ type: "approve" }] } }), thread);
assert.match(messages.at(-1).text, ANSWER);

console.log(done.warnings.join("\n"));
