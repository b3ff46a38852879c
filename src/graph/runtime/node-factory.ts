import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { type LangGraphRunnableConfig, Overwrite } from "@langchain/langgraph";
import { isAccountError, OutageError } from "../../common/errors.js";
import { hashOf } from "../../common/hash.js";
import { withEffort } from "../../config/effort.js";
import { pickRunOptions, withRunOptions } from "../../config/run-options.js";
import { questionAsked } from "../../nodes/shared/conversation.js";
import type { NodeContext } from "../../nodes/shared/node-context.js";
import type { NodeName, Progress } from "../../state/progress.js";
import { ACCUMULATED_AT_START, type ResearchState, type ResearchUpdate } from "../../state/research-state.js";
import { callsSettled } from "../../store/budget-guard.js";
import { inheritedOptions } from "../../store/inherited-options.js";
import { LOCAL_OWNER } from "../../store/runs.js";
import { openStore } from "../../store/store.js";
import { createNodeContext } from "./node-context.js";
import { describeModels, openServices, type Services, type Setup } from "./services.js";

type NodeConfig = Omit<LangGraphRunnableConfig, "writer"> & { writer?(progress: Progress): void };
type NodeInput = Pick<ResearchState, "run" | "round" | "elapsedMs">;
type NodeFunction<Input> = (input: Input, context: NodeContext) => Promise<ResearchUpdate>;
type GraphNode<Input> = (input: Input, config: NodeConfig) => Promise<ResearchUpdate>;

interface NodeFactory {
  node<Input extends NodeInput>(name: NodeName, work: NodeFunction<Input>): GraphNode<Input>;
  /** The node that begins a run: caps, usage and all that the last question gathered start afresh. */
  firstNode(name: NodeName, work: NodeFunction<ResearchState>): GraphNode<ResearchState>;
}

interface ActiveRun {
  services: Promise<Services>;
  /** Of the run options that they were opened with. A caller may resume with others. */
  optionsHash: string;
  /** What has been told already, since parallel branches would each say the same. */
  emitted: Set<string>;
}

/** A run that is stopped between steps never says so, and its services are dropped in time. */
const MAX_ACTIVE_RUNS = 200;

/** Turns plain functions of state and step into LangGraph nodes. `runId` is given for a graph that serves one run. */
export function createNodeFactory(setup: () => Setup, runId?: string): NodeFactory {
  const running = new Map<string, ActiveRun>();

  function join({ run }: NodeInput, config: NodeConfig): ActiveRun {
    const options = { ...run.options, ...callerOptions(config) };
    const optionsHash = hashOf(options);
    const known = running.get(run.id);
    if (known?.optionsHash === optionsHash) return known;
    const { settings, owner = authenticatedUser(config), ...given } = setup();
    const services = openServices({ ...given, owner, settings: withEffort(withRunOptions(settings, options)) }, run.id);
    const entry = { services, optionsHash, emitted: new Set<string>() };
    running.set(run.id, entry);
    if (running.size > MAX_ACTIVE_RUNS) running.delete(running.keys().next().value ?? "");
    return entry;
  }

  async function runNode<Input extends NodeInput>(
    node: NodeName,
    work: NodeFunction<Input>,
    input: Input,
    config: NodeConfig,
  ): Promise<ResearchUpdate> {
    // Before the first await: LangGraph is about to add a listener for each branch, which Node would take for a leak.
    const signal = config.signal ?? new AbortController().signal;
    setMaxListeners(0, signal);
    const began = performance.now();
    const { run, round } = input;
    const { services: opening, emitted } = join(input, config);
    const emit = (progress: Progress): void => {
      const text = JSON.stringify(progress);
      if (!emitted.has(text)) config.writer?.(progress);
      emitted.add(text);
    };

    const services = await opening;
    const elapsedMs = input.elapsedMs + performance.now() - began;
    const search = services.gateway.searcher.services(run.question);
    emit({ type: "start", runId: run.id, model: describeModels(services), search, folders: services.settings.docs });
    emit({ type: "step", node, round });
    const { context, log } = createNodeContext(services, { ...run, node, elapsedMs, signal, emit });
    const update = await work(input, context);
    emit({ type: "usage", usage: await services.store.journal.usage(run.id) });

    if (update.messages) running.delete(run.id);
    const warnings = [...log.warnings, ...(update.warnings ?? [])];
    return { ...update, ...log, warnings, elapsedMs: context.elapsedMs() };
  }

  const node: NodeFactory["node"] = (name, work) => async (input, config) => {
    try {
      return await runNode(name, work, input, config);
    } catch (error) {
      // Failing aborts the other branches, whose calls would then be paid for twice.
      if (isAccountError(error) || error instanceof OutageError) await callsSettled(input.run.id);
      running.delete(input.run.id);
      throw error;
    }
  };

  /** A stored run has inherited its settings already. One that is invoked on the graph does so here. */
  async function withEarlierOptions(given: Record<string, unknown>, config: NodeConfig): Promise<typeof given> {
    if (runId) return given;
    const { settings, owner = authenticatedUser(config) ?? LOCAL_OWNER } = setup();
    const follow = given.follow ?? settings.follow;
    const earlier = typeof follow === "string" ? await (await openStore(settings)).runs.get(follow) : undefined;
    return earlier?.owner === owner ? { ...inheritedOptions(earlier), ...given } : given;
  }

  const firstNode: NodeFactory["firstNode"] = (name, work) => async (state, config) => {
    const question = questionAsked(state);
    // The task's id is the same when the node runs again after a failure, so the journal is found again.
    const id = runId ?? hashOf(config.executionInfo?.taskId ?? randomUUID()).slice(0, 16);
    const options = await withEarlierOptions(callerOptions(config), config);
    const run = { id, question, startedAt: new Date().toISOString(), options };
    const update = await node(name, work)({ ...state, run, round: 1, elapsedMs: 0 }, config);

    const replaced = Object.entries(ACCUMULATED_AT_START).map(([channel, empty]) => [
      channel,
      new Overwrite(update[channel as keyof ResearchUpdate] ?? empty),
    ]);
    return { ...update, run, ...Object.fromEntries(replaced) };
  };

  return { node, firstNode };
}

/** Whom the LangGraph server's `auth` hook let in. The server overwrites whatever a caller puts here. */
function authenticatedUser({ configurable }: NodeConfig): string | undefined {
  const identity: unknown = configurable?.langgraph_auth_user?.identity;
  return typeof identity === "string" ? identity : undefined;
}

function callerOptions({ context, configurable }: NodeConfig): Record<string, unknown> {
  return pickRunOptions({ ...configurable, ...context });
}
