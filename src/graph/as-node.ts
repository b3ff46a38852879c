import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { type LangGraphRunnableConfig, Overwrite } from "@langchain/langgraph";
import { questionAsked } from "../nodes/conversation.js";
import type { Step } from "../nodes/step.js";
import { hasCode } from "../state/errors.js";
import type { NodeName, Progress } from "../state/progress.js";
import { ACCUMULATED_AT_START, type ResearchState, type ResearchUpdate } from "../state/research-state.js";
import { pickRunOptions, withRunOptions } from "../state/run-options.js";
import { callsSettled } from "../store/door.js";
import { hashOf } from "../text/hash.js";
import { openStep } from "./open-step.js";
import { describeModels, openServices, type Services, type Setup } from "./services.js";

type NodeConfig = Omit<LangGraphRunnableConfig, "writer"> & { writer?(progress: Progress): void };
type NodeInput = Pick<ResearchState, "run" | "round" | "elapsedMs">;
type Work<Input> = (input: Input, step: Step) => Promise<ResearchUpdate>;
type GraphNode<Input> = (input: Input, config: NodeConfig) => Promise<ResearchUpdate>;

interface NodeMaker {
  node<Input extends NodeInput>(name: NodeName, work: Work<Input>): GraphNode<Input>;
  /** The node that begins a run: caps, usage and all that the last question gathered start afresh. */
  firstNode(name: NodeName, work: Work<ResearchState>): GraphNode<ResearchState>;
}

interface Running {
  services: Promise<Services>;
  /** Of the run options that they were opened with. A caller may resume with others. */
  optionsHash: string;
  /** What has been told already, since parallel branches would each say the same. */
  told: Set<string>;
}

/** A run that is stopped between steps never says so, and its services are dropped in time. */
const MOST_RUNNING = 200;

/** Turns plain functions of state and step into LangGraph nodes. `runId` is given for a graph that serves one run. */
export function nodeMaker(setup: () => Setup, runId?: string): NodeMaker {
  const running = new Map<string, Running>();

  function join({ run }: NodeInput, config: NodeConfig): Running {
    const options = { ...run.options, ...callerOptions(config) };
    const optionsHash = hashOf(options);
    const known = running.get(run.id);
    if (known?.optionsHash === optionsHash) return known;
    const { settings, owner = authenticatedUser(config), ...given } = setup();
    const services = openServices({ ...given, owner, settings: withRunOptions(settings, options) }, run.id);
    const entry = { services, optionsHash, told: new Set<string>() };
    running.set(run.id, entry);
    if (running.size > MOST_RUNNING) running.delete(running.keys().next().value ?? "");
    return entry;
  }

  async function runStep<Input extends NodeInput>(
    node: NodeName,
    work: Work<Input>,
    input: Input,
    config: NodeConfig,
  ): Promise<ResearchUpdate> {
    // Before the first await: LangGraph is about to add a listener for each branch, which Node would take for a leak.
    const signal = config.signal ?? new AbortController().signal;
    setMaxListeners(0, signal);
    const began = performance.now();
    const { run, round, elapsedMs } = input;
    const { services: opening, told } = join(input, config);
    const tell = (progress: Progress): void => {
      const text = JSON.stringify(progress);
      if (!told.has(text)) config.writer?.(progress);
      told.add(text);
    };

    const services = await opening;
    const search = services.finder.searcher.services(run.question);
    tell({ type: "start", runId: run.id, model: describeModels(services), search, folders: services.settings.docs });
    tell({ type: "step", node, round });
    const { step, log } = openStep(services, { ...run, node, elapsedMs, signal, tell });
    const update = await work(input, step);
    tell({ type: "usage", usage: await services.store.journal.usage(run.id) });

    if (update.messages) running.delete(run.id);
    const warnings = [...log.warnings, ...(update.warnings ?? [])];
    return { ...update, ...log, warnings, elapsedMs: Math.round(elapsedMs + performance.now() - began) };
  }

  const node: NodeMaker["node"] = (name, work) => async (input, config) => {
    try {
      return await runStep(name, work, input, config);
    } catch (error) {
      // Failing aborts the other branches, whose calls would then be paid for twice.
      if (hasCode(error, "key", "credit")) await callsSettled(input.run.id);
      running.delete(input.run.id);
      throw error;
    }
  };

  const firstNode: NodeMaker["firstNode"] = (name, work) => async (state, config) => {
    const question = questionAsked(state);
    // The task's id is the same when the node runs again after a failure, so the journal is found again.
    const id = runId ?? hashOf(config.executionInfo?.taskId ?? randomUUID()).slice(0, 16);
    const run = { id, question, startedAt: new Date().toISOString(), options: callerOptions(config) };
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
