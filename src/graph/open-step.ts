import { setMaxListeners } from "node:events";
import { extractiveAnalyst } from "../analyst/extractive/extractive-analyst.js";
import type { Line } from "../analyst/model/client/call.js";
import type { Connection } from "../analyst/model/client/connection.js";
import { createModelAnalyst } from "../analyst/model/model-analyst.js";
import { createModelSkills } from "../analyst/model/model-skills.js";
import type { Step } from "../nodes/step.js";
import { allowanceOf, SHARES } from "../state/budget.js";
import { hasCode } from "../state/errors.js";
import type { NodeName, Progress } from "../state/progress.js";
import type { ResearchState } from "../state/research-state.js";
import { openDoor, type Pay } from "../store/door.js";
import type { Services } from "./services.js";

interface Moment {
  node: NodeName;
  question: string;
  /** When the run began. */
  startedAt: string;
  /** How long it has been running. */
  elapsedMs: number;
  signal: AbortSignal;
  tell(progress: Progress): void;
  /** Of the caps, when it is not the node's usual share. */
  share?: { spend: number; time: number };
}

/** What a step notes on the side, to be added to the state when it ends. */
export type Log = Pick<ResearchState, "warnings" | "skipped" | "modelNodes" | "capsHit">;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Binds the run's services to one node: its share of the caps, its deadline and its log. */
export function openStep(services: Services, moment: Moment): { step: Step; log: Log } {
  const { runId, owner, settings, store, finder, connections, branches } = services;
  const { node, signal, tell, share = SHARES[node] } = moment;
  const log: Log = { warnings: [], skipped: [], modelNodes: [], capsHit: [] };
  const hitCap = (cap: string): void => void log.capsHit.push(cap);
  const warn = (message: string): void => {
    if (!log.warnings.includes(message)) tell({ type: "warning", message });
    log.warnings.push(message);
  };

  const timeLeftMs = (settings.maxTime ?? Number.POSITIVE_INFINITY) * 1000 * share.time - moment.elapsedMs;
  const deadline = AbortSignal.any([signal, ...(timeLeftMs < LONGEST_TIMER_MS ? [timeoutAfter(timeLeftMs)] : [])]);
  // Every branch and call listens, which Node would take for a leak.
  setMaxListeners(0, deadline);

  const door = openDoor({ journal: store.journal, runId, owner, node, limit: allowanceOf(settings, share.spend) });
  const pay: Pay = (call) =>
    door(call).catch((error: unknown) => {
      if (hasCode(error, "budget")) hitCap("budget");
      throw error;
    });

  const step: Step = {
    ...{ runId, owner, settings, store, finder, pay, signal, deadline, tell, warn, hitCap },
    today: moment.startedAt.slice(0, 10),
    analyst: extractiveAnalyst,
    warnings: log.warnings,
    inTurn: (work) => branches.add(work),
    skip(url, reason) {
      log.skipped.push({ url, reason });
      tell({ type: "skipped", url, reason });
    },
  };
  if (!connections) return { step, log };

  const lineTo = (connection: Connection): Line => ({ connection, pay, signal: deadline, warn });
  const team = {
    strong: lineTo(connections.strong),
    fast: lineTo(connections.fast),
    vision: connections.vision && lineTo(connections.vision),
    assertRunning: () => signal.throwIfAborted(),
    onUsableReply: () => void log.modelNodes.push(node),
    onCap: hitCap,
  };
  const { maxSources, maxTokens } = settings;
  const setting = { today: step.today, searched: describeSearch(services, moment.question), maxSources, maxTokens };
  const analyst = createModelAnalyst(team, setting, { cache: store.cache, owner });
  const model = { ...createModelSkills(team), name: connections.strong.model.name, isPriced: services.isPriced };
  return { step: { ...step, analyst, model }, log };
}

function timeoutAfter(ms: number): AbortSignal {
  if (ms <= 0) return AbortSignal.abort();
  // AbortSignal.timeout would not do: inside AbortSignal.any, Node 20 may collect it before it fires.
  const controller = new AbortController();
  setTimeout(() => controller.abort(), ms).unref();
  return controller.signal;
}

function describeSearch({ settings, finder }: Services, question: string): string {
  const folders = settings.docs.length > 0 ? ["a keyword index of the user's own files"] : [];
  return (
    [...folders, ...finder.searcher.services(question)].join(" and ") || "no search engine; the user gave the pages"
  );
}
