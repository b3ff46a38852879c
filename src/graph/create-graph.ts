import type { BaseCheckpointSaver } from "@langchain/langgraph";
import { buildGraph, type ResearchGraph } from "./build-graph.js";
import { type Options, setupFrom } from "./runtime/options.js";

export interface GraphOptions extends Options {
  /** Without one, the graph takes its server's or its parent's, or runs with none. */
  checkpointer?: BaseCheckpointSaver;
  /** By which a supervisor hands over to it: "sourcebound" unless given. */
  name?: string;
  /** What a supervisor is told that it is for. */
  description?: string;
}

/**
 * A compiled research graph with your own model, search and settings.
 * @example
 * const graph = createResearchGraph({ model: new ChatAnthropic({ model }), search: retriever, budget: 0.5 });
 * const { report } = await graph.invoke({ question }, { context: { depth: 2 } });
 */
export function createResearchGraph({ checkpointer, name, description, ...options }: GraphOptions = {}): ResearchGraph {
  const setup = { ...setupFrom(options), mayUseMemory: true };
  return buildGraph(() => setup, { checkpointer, name, description });
}

/**
 * The research graph, set up from the environment each time a run starts.
 * @example
 * const { report } = await graph.invoke({ question: "What causes tides?" });
 */
export const graph: ResearchGraph = buildGraph(() => ({ ...setupFrom({}), mayUseMemory: true }));
