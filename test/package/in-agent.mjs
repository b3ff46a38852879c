// Run by scripts/test-package.sh inside an app that has `langchain`: its agent researches, and its callbacks see that.
import assert from "node:assert/strict";
import { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { AIMessage } from "@langchain/core/messages";
import { createAgent } from "langchain";
import { createTools } from "sourcebound/tools";

class Caller extends BaseChatModel {
  _llmType() {
    return "caller";
  }
  bindTools = () => this;
  async _generate(history) {
    const { type, text } = history.at(-1);
    const call = { id: "1", name: "research", args: { question: text } };
    return {
      generations: [{ text: "", message: new AIMessage(type === "tool" ? text : { content: "", tool_calls: [call] }) }],
    };
  }
}

const queries = [];
const callbacks = [{ awaitHandlers: true, handleRetrieverStart: (_retriever, query) => queries.push(query) }];
const agent = createAgent({ model: new Caller({}), tools: createTools({ docs: ["docs"] }) });
assert.match(
  (await agent.invoke({ messages: [{ role: "user", content: "What causes tides?" }] }, { callbacks })).messages.at(-1)
    .text,
  /caused by the Moon/,
);
assert.notEqual(queries.length, 0);
