// Streams a run's progress, then asks a second question on the same thread. It needs no key and no network:
//   npx tsx examples/stream-progress.ts
import { MemorySaver } from "@langchain/langgraph";
import { createResearchGraph } from "sourcebound";

const graph = createResearchGraph({ docs: ["node_modules/undici/docs"], checkpointer: new MemorySaver() });
const thread = { configurable: { thread_id: "example" } };

const events = await graph.stream({ question: "What is a MockAgent?" }, { ...thread, streamMode: "custom" });
for await (const progress of events) {
  if (progress.type === "step") console.log(`${progress.node}…`);
  if (progress.type === "source") console.log(`  [${progress.id}] ${progress.title}`);
}

const { claims } = await graph.invoke({ question: "How do I close it?" }, thread);
for (const { verdict, text, sourceIds } of claims.slice(0, 3)) console.log(`${verdict}: ${text} [${sourceIds}]`);
