// Uses the research graph as one node of your own. It needs no key and no network:
//   npx tsx examples/subgraph.ts
import { Annotation, END, START, StateGraph } from "@langchain/langgraph";
import { type Claim, createResearchGraph } from "sourcebound";

// The keys that both graphs have are passed in and out.
const State = Annotation.Root({
  question: Annotation<string>,
  claims: Annotation<Claim[]>,
  briefing: Annotation<string>,
});

function brief({ claims }: typeof State.State): { briefing: string } {
  const sound = claims.filter(({ verdict }) => verdict === "supported").slice(0, 3);
  return { briefing: sound.map(({ text }) => `- ${text}`).join("\n") };
}

const app = new StateGraph(State)
  .addNode("research", createResearchGraph({ docs: ["node_modules/undici/docs"] }))
  .addNode("brief", brief)
  .addEdge(START, "research")
  .addEdge("research", "brief")
  .addEdge("brief", END)
  .compile();

const { briefing } = await app.invoke({ question: "How do I retry failed requests?" });
console.log(briefing);
