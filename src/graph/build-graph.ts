import { type BaseCheckpointSaver, END, START, StateGraph } from "@langchain/langgraph";
import { chunkReport } from "../nodes/chunk-report.js";
import { expand } from "../nodes/expand.js";
import { extract } from "../nodes/extract/extract.js";
import { fetchPages } from "../nodes/fetch/fetch.js";
import { gapCheck } from "../nodes/gap-check/gap-check.js";
import { merge } from "../nodes/merge/merge.js";
import { plan } from "../nodes/plan/plan.js";
import { search } from "../nodes/search/search.js";
import { verify } from "../nodes/verify/verify.js";
import type { Progress } from "../state/progress.js";
import { ResearchInput, ResearchOutput, ResearchState } from "../state/research-state.js";
import { contextSchemaFor } from "./context-schema.js";
import { asResearchGraph } from "./research-graph.js";
import { afterFetch, afterGapCheck } from "./routers.js";
import { createNodeFactory } from "./runtime/node-factory.js";
import type { Setup } from "./runtime/services.js";

const DESCRIPTION = "Researches a question and writes a report in which every claim leads to its source.";

interface BuildOptions {
  checkpointer?: BaseCheckpointSaver;
  runId?: string;
  name?: string;
  description?: string;
}

export type ResearchGraph = ReturnType<typeof buildGraph>;

/** Wires the nine nodes. `setup` is called when a run starts, so building the graph reads and opens nothing. */
export function buildGraph(
  setup: () => Setup,
  { checkpointer, runId, name = "sourcebound", description = DESCRIPTION }: BuildOptions = {},
) {
  const { node, firstNode } = createNodeFactory(setup, { runId, name });
  const graph = new StateGraph({
    state: ResearchState,
    input: ResearchInput,
    output: ResearchOutput,
    context: contextSchemaFor(setup),
    writer: (_progress: Progress): void => undefined,
  })
    .addNode("plan", firstNode("plan", plan))
    .addNode("search", node("search", search))
    .addNode("fetch", node("fetch", fetchPages))
    .addNode("extract", node("extract", extract))
    .addNode("gap-check", node("gap-check", gapCheck))
    .addNode("expand", node("expand", expand))
    .addNode("chunk-report", node("chunk-report", chunkReport))
    .addNode("merge", node("merge", merge))
    .addNode("verify", node("verify", verify))
    .addEdge(START, "plan")
    .addEdge("plan", "search")
    .addEdge("search", "fetch")
    .addConditionalEdges("fetch", afterFetch, ["extract", "gap-check"])
    .addEdge("extract", "gap-check")
    .addConditionalEdges("gap-check", afterGapCheck, ["expand", "chunk-report", END])
    .addEdge("expand", "search")
    .addEdge("chunk-report", "merge")
    .addEdge("merge", "verify")
    .addEdge("verify", END)
    .compile({ checkpointer, name, description });
  return asResearchGraph(graph);
}
