import { AsyncResource } from "node:async_hooks";
import { setMaxListeners } from "node:events";
import { createExtractiveAnalyst } from "../../analyst/extractive/extractive-analyst.js";
import { createModelAnalyst } from "../../analyst/model/model-analyst.js";
import { createModelTasks } from "../../analyst/model/model-tasks.js";
import type { PromptContext } from "../../analyst/model/prompts/prompt-context.js";
import { hasCode } from "../../common/errors.js";
import { EFFORT_PRESETS, maxQueries } from "../../config/effort.js";
import type { BoundModel } from "../../llm/call-model.js";
import type { Connection } from "../../llm/connection.js";
import type { NodeContext, NodeLog } from "../../nodes/shared/node-context.js";
import { createRanker } from "../../retrieval/ranker.js";
import { allowanceOf, SHARES } from "../../state/budget.js";
import type { NodeName, Progress } from "../../state/progress.js";
import { type BudgetGuard, createBudgetGuard } from "../../store/budget-guard.js";
import type { Services } from "./services.js";

interface NodeRunInfo {
  node: NodeName;
  question: string;
  /** When the run began. */
  startedAt: string;
  /** How long it has been running. */
  elapsedMs: number;
  signal: AbortSignal;
  emit(progress: Progress): void;
  /** Of the caps, when it is not the node's usual share. */
  share?: { spend: number; time: number };
}

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Binds the run's services to one node: its share of the caps, its deadline and its log. */
export function createNodeContext(services: Services, runInfo: NodeRunInfo): { context: NodeContext; log: NodeLog } {
  const { runId, owner, settings, store, gateway, connections, branches } = services;
  const { node, signal, emit, share = SHARES[node] } = runInfo;
  const log: NodeLog = { warnings: [], skipped: [], modelNodes: [], modelTasks: [], capsHit: [] };
  const began = performance.now();
  const hitCap = (cap: string): void => void log.capsHit.push(cap);
  const warn = (message: string): void => {
    if (!log.warnings.includes(message)) emit({ type: "warning", message });
    log.warnings.push(message);
  };

  const timeLeftMs = (settings.maxTime ?? Number.POSITIVE_INFINITY) * 1000 * share.time - runInfo.elapsedMs;
  const deadline = AbortSignal.any([signal, ...(timeLeftMs < MAX_TIMER_MS ? [timeoutAfter(timeLeftMs)] : [])]);
  // Every branch and call listens, which Node would take for a leak.
  setMaxListeners(0, deadline);

  const guardCall = createBudgetGuard({
    journal: store.journal,
    runId,
    owner,
    node,
    limit: allowanceOf(settings, share.spend),
  });
  const budgetGuard: BudgetGuard = (call) =>
    guardCall(call).catch((error: unknown) => {
      if (hasCode(error, "budget")) hitCap("budget");
      throw error;
    });

  const ranker = createRanker({
    settings,
    store,
    embeddings: services.embeddings,
    collectionOf: gateway.collectionOf,
    budgetGuard,
    signal: deadline,
    warn,
  });
  const extractive = createExtractiveAnalyst(ranker);
  const context: NodeContext = {
    runId,
    owner,
    settings,
    store,
    gateway,
    budgetGuard,
    signal,
    deadline,
    emit,
    warn,
    hitCap,
    today: runInfo.startedAt.slice(0, 10),
    analyst: extractive,
    extractive,
    ranker,
    log,
    elapsedMs: () => Math.round(runInfo.elapsedMs + performance.now() - began),
    // Bound, so that a trace shows the work under its own step.
    enqueue: (work) => branches.add(AsyncResource.bind(work)),
    skip(url, reason) {
      log.skipped.push({ url, reason });
      emit({ type: "skipped", url, reason });
    },
  };
  if (!connections) return { context, log };

  const bind = (connection: Connection): BoundModel => ({ connection, budgetGuard, signal: deadline, warn });
  const models = {
    strong: bind(connections.strong),
    fast: bind(connections.fast),
    vision: connections.vision && bind(connections.vision),
    assertRunning: () => signal.throwIfAborted(),
    onOutcome(isDone: boolean) {
      log.modelTasks.push(isDone);
      if (isDone) log.modelNodes.push(node);
    },
    onCap: hitCap,
  };
  const promptContext = promptContextOf(services, runInfo.question, context.today);
  const notesScope = { cache: store.cache, owner, today: context.today };
  const analyst = createModelAnalyst(models, promptContext, notesScope, extractive);
  const { strong, fast } = connections;
  const model = {
    ...createModelTasks(models, promptContext),
    name: strong.model.name,
    isPriced: services.isPriced,
    strongWindow: strong.capabilities.window,
    usdPerToken: { strong: usdPerToken(strong), fast: usdPerToken(fast) },
  };
  return { context: { ...context, analyst, model }, log };
}

function timeoutAfter(ms: number): AbortSignal {
  if (ms <= 0) return AbortSignal.abort();
  // AbortSignal.timeout would not do: inside AbortSignal.any, Node 20 may collect it before it fires.
  const controller = new AbortController();
  setTimeout(() => controller.abort(), ms).unref();
  return controller.signal;
}

/** Of a prompt's token, with the tenth of a token of reply that it tends to bring. */
function usdPerToken({ model }: Connection): number {
  return (model.charge({ inputTokens: 1000, outputTokens: 100 }).usd ?? 0) / 1000;
}

function promptContextOf({ settings, gateway }: Services, question: string, today: string): PromptContext {
  const { maxSubQuestions, maxWords } = EFFORT_PRESETS[settings.effort];
  const services = gateway.searcher.services(question);
  const hasFiles = settings.docs.length + settings.attachments.length > 0;
  const places = [...(hasFiles ? ["a keyword index of the user's own files"] : []), ...services];
  return {
    today,
    searched: places.join(" and ") || "no search engine; the user gave the pages",
    maxSubQuestions,
    maxQueries: maxQueries(settings, services.length > 0),
    maxWords,
    words: settings.words,
  };
}
