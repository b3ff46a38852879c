import { setMaxListeners } from "node:events";
import { createExtractiveAnalyst } from "../../analyst/extractive/extractive-analyst.js";
import { createModelAnalyst } from "../../analyst/model/model-analyst.js";
import { createModelTasks } from "../../analyst/model/model-tasks.js";
import { hasCode } from "../../common/errors.js";
import type { BoundModel } from "../../llm/call-model.js";
import type { Connection } from "../../llm/connection.js";
import type { NodeContext } from "../../nodes/shared/node-context.js";
import { createRanker } from "../../retrieval/ranker.js";
import { allowanceOf, SHARES } from "../../state/budget.js";
import type { NodeName, Progress } from "../../state/progress.js";
import type { ResearchState } from "../../state/research-state.js";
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

/** What a step notes on the side, to be added to the state when it ends. */
export type NodeLog = Pick<ResearchState, "warnings" | "skipped" | "modelNodes" | "capsHit">;

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Binds the run's services to one node: its share of the caps, its deadline and its log. */
export function createNodeContext(services: Services, runInfo: NodeRunInfo): { context: NodeContext; log: NodeLog } {
  const { runId, owner, settings, store, gateway, connections, branches } = services;
  const { node, signal, emit, share = SHARES[node] } = runInfo;
  const log: NodeLog = { warnings: [], skipped: [], modelNodes: [], capsHit: [] };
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
    ranker,
    warnings: log.warnings,
    enqueue: (work) => branches.add(work),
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
    onUsableReply: () => void log.modelNodes.push(node),
    onCap: hitCap,
  };
  const { maxSources, maxTokens } = settings;
  const promptContext = {
    today: context.today,
    searched: describeSearch(services, runInfo.question),
    maxSources,
    maxTokens,
  };
  const analyst = createModelAnalyst(models, promptContext, { cache: store.cache, owner }, extractive);
  const model = { ...createModelTasks(models), name: connections.strong.model.name, isPriced: services.isPriced };
  return { context: { ...context, analyst, model }, log };
}

function timeoutAfter(ms: number): AbortSignal {
  if (ms <= 0) return AbortSignal.abort();
  // AbortSignal.timeout would not do: inside AbortSignal.any, Node 20 may collect it before it fires.
  const controller = new AbortController();
  setTimeout(() => controller.abort(), ms).unref();
  return controller.signal;
}

function describeSearch({ settings, gateway }: Services, question: string): string {
  const folders = settings.docs.length > 0 ? ["a keyword index of the user's own files"] : [];
  return (
    [...folders, ...gateway.searcher.services(question)].join(" and ") || "no search engine; the user gave the pages"
  );
}
