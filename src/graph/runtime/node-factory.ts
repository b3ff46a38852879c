import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { type LangGraphRunnableConfig, Overwrite } from "@langchain/langgraph";
import { isAccountError, OutageError, SourceboundError } from "../../common/errors.js";
import { hashOf } from "../../common/hash.js";
import { editedQuestion, questionAsked } from "../../nodes/shared/conversation.js";
import type { NodeContext } from "../../nodes/shared/node-context.js";
import type { NodeName, Progress } from "../../state/progress.js";
import { ACCUMULATED_AT_START, type ResearchState, type ResearchUpdate } from "../../state/research-state.js";
import { callsSettled } from "../../store/budget-guard.js";
import { inheritedOptions } from "../../store/inherited-options.js";
import { fallBackOnMemory, memoryWarning } from "../../store/memory-fallback.js";
import { LOCAL_OWNER } from "../../store/runs.js";
import { openStore } from "../../store/store.js";
import { createActiveRuns } from "./active-runs.js";
import { assertInstalled } from "./assert-installed.js";
import { authenticatedUser, callerOptions, ignoredLimits } from "./caller-options.js";
import { withChatProgress } from "./chat-progress.js";
import { createNodeContext } from "./node-context.js";
import { describeModels, type Setup } from "./services.js";

type NodeConfig = Omit<LangGraphRunnableConfig, "writer"> & { writer?(progress: Progress): void };
type NodeInput = Pick<ResearchState, "run" | "round" | "elapsedMs">;
type NodeFunction<Input> = (input: Input, context: NodeContext) => Promise<ResearchUpdate>;
type GraphNode<Input> = (input: Input, config: NodeConfig) => Promise<ResearchUpdate>;

interface NodeFactory {
  node<Input extends NodeInput>(name: NodeName, work: NodeFunction<Input>): GraphNode<Input>;
  /** The node that begins a run: caps, usage and all that the last question gathered start afresh. */
  firstNode(name: NodeName, work: NodeFunction<ResearchState>): GraphNode<ResearchState>;
}

export interface GraphIdentity {
  /** Given for a graph that serves one stored run. Any other runs on its caller's threads. */
  runId?: string;
  /** Under which it answers in a conversation. */
  name: string;
}

/** A branch of a fan-out gets only its task. */
const isWholeState = (input: NodeInput): input is ResearchState => "messages" in input;

/** Turns plain functions of state and step into LangGraph nodes. */
export function createNodeFactory(setup: () => Setup, { runId, name: agent }: GraphIdentity): NodeFactory {
  const running = createActiveRuns(setup);

  async function runNode<Input extends NodeInput>(
    node: NodeName,
    work: NodeFunction<Input>,
    input: Input,
    config: NodeConfig & { signal: AbortSignal },
  ): Promise<ResearchUpdate> {
    const began = performance.now();
    const { run, round } = input;
    const { services: opening, emitted } = running.join(run, config);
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
    const { context, log } = createNodeContext(services, { ...run, node, elapsedMs, signal: config.signal, emit });
    for (const warning of [memoryWarning(services.settings) ?? [], ignoredLimits(config)].flat()) context.warn(warning);
    const update = await work(input, context);
    emit({ type: "usage", usage: await services.store.journal.usage(run.id) });

    if (update.messages) running.leave(run.id);
    if (update.messages && !runId) await services.store.forks.finish(run.id);
    const warnings = [...log.warnings, ...(update.warnings ?? [])];
    return { ...update, ...log, warnings, elapsedMs: context.elapsedMs() };
  }

  /** The run that this step belongs to. Where a thread was taken up at an earlier checkpoint, that is a new one. */
  async function runOf(node: NodeName, { run, elapsedMs }: NodeInput, config: NodeConfig): Promise<NodeInput["run"]> {
    const { threadId, checkpointId } = config.executionInfo ?? {};
    if (runId || !threadId || !checkpointId) return run;
    const { store } = await running.join(run, config).services;
    const isReplay = config.metadata?.checkpoint_id === checkpointId;
    return { ...run, id: await store.forks.enter(run.id, { key: `${node} ${elapsedMs}`, checkpointId, isReplay }) };
  }

  const node: NodeFactory["node"] = (name, work) => async (given, config) => {
    // Before the first await: LangGraph is about to add a listener for each branch, which Node would take for a leak.
    const signal = config.signal ?? new AbortController().signal;
    setMaxListeners(0, signal);
    let { run } = given;
    try {
      if (isWholeState(given) && editedQuestion(given) !== undefined) throw editedTooLate();
      run = await runOf(name, given, config);
      const forked = run.id === given.run.id ? {} : { run };
      if (!isWholeState(given)) {
        return { ...(await runNode(name, work, { ...given, run }, { ...config, signal })), ...forked };
      }
      const state = { ...given, run, runId: run.id };
      const update = { ...(await runNode(name, work, state, { ...config, signal })), ...forked };
      return withChatProgress(name, state, given.runId === run.id ? update : { ...update, runId: run.id }, config);
    } catch (error) {
      // Failing aborts the other branches, whose calls would then be paid for twice.
      if (isAccountError(error) || error instanceof OutageError) await callsSettled(run.id);
      running.leave(run.id);
      throw error;
    }
  };

  /** A stored run has inherited its settings already. One that is invoked on the graph does so here. */
  async function withEarlierOptions(given: Record<string, unknown>, config: NodeConfig): Promise<typeof given> {
    if (runId) return given;
    const { settings, owner = authenticatedUser(config) ?? LOCAL_OWNER } = setup();
    const follow = given.follow ?? settings.follow;
    if (typeof follow !== "string") return given;
    await fallBackOnMemory(settings);
    const earlier = await (await openStore(settings)).runs.get(follow);
    return earlier?.owner === owner ? { ...inheritedOptions(earlier), ...given } : given;
  }

  const firstNode: NodeFactory["firstNode"] = (name, work) => async (state, config) => {
    assertInstalled();
    const asked = questionAsked(state);
    // The task's id is the same when the node runs again after a failure, so the journal is found again.
    const id = runId ?? hashOf(config.executionInfo?.taskId ?? randomUUID()).slice(0, 16);
    const options = await withEarlierOptions(callerOptions(config, setup), config);
    const run = { id, ...asked, agent, startedAt: new Date().toISOString(), options };
    const update = await node(name, work)({ ...state, question: run.question, run, round: 1, elapsedMs: 0 }, config);

    const replaced = Object.entries(ACCUMULATED_AT_START).map(([channel, empty]) => [
      channel,
      new Overwrite(update[channel as keyof ResearchUpdate] ?? empty),
    ]);
    return { run, ...update, ...Object.fromEntries(replaced) };
  };

  return { node, firstNode };
}

function editedTooLate(): SourceboundError {
  const wayOut = "Send the new question as input, or edit it at the checkpoint before plan.";
  return new SourceboundError("usage", `The question was changed after the run was planned for another. ${wayOut}`);
}
