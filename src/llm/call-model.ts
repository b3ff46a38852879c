import { randomUUID } from "node:crypto";
import { hasCode, isAccountError } from "../common/errors.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import type { Connection } from "./connection.js";
import { ModelFailure } from "./diagnose.js";
import { outageOf } from "./health.js";
import { type Exchange, type ModelCall, type SizedRequest, sendPaid } from "./send-paid.js";
import { estimatePrompt } from "./tokens.js";
import type { Turn } from "./traffic.js";

/** A model as one step of a run may use it. */
export interface BoundModel {
  connection: Connection;
  budgetGuard: BudgetGuard;
  /** The run's abort and the step's deadline. */
  signal: AbortSignal;
  warn(message: string): void;
}

/** How often a call may fail on a server that answers others, before the fault is taken to be its own. */
const MAX_FAULTS = { broken: 3, silent: 2 };
const PROBE_TOKENS = 16;
/** What is left of the window after a prompt was too long for it, where the server does not name its size. */
const WINDOW_STEP = 0.7;

/**
 * Gets one reply: within the budget, in its turn, and through whatever passes. A failure that is this call's own is
 * recoverable. One that is the server's is waited out, and then stops the run.
 */
export async function callModel(bound: BoundModel, call: ModelCall, isRetry = false): Promise<Exchange> {
  const { traffic, health } = bound.connection;
  let faults = 0;

  /** Undefined when it is worth trying again. */
  async function tryOnce(turn: Turn): Promise<Exchange | undefined> {
    let sent: SizedRequest | undefined;
    const onSend = (request: SizedRequest): void => {
      sent = request;
    };
    try {
      const exchange = await sendPaid(bound, { ...call, onSend });
      if (sent) health.noteAnswer("call");
      return exchange;
    } catch (error) {
      if (!(error instanceof ModelFailure) || !sent) throw error;
      const mayRetry = await recover(bound, error, sent, turn);
      health.assertUp();
      const { trouble } = error.diagnosis;
      const isAtFault = (trouble === "broken" || trouble === "silent") && ++faults >= MAX_FAULTS[trouble];
      if (!mayRetry || isAtFault) throw error;
      return undefined;
    }
  }

  try {
    let exchange = await traffic.enqueue(tryOnce, isRetry);
    while (!exchange) exchange = await traffic.enqueue(tryOnce, true);
    return exchange;
  } catch (error) {
    bound.signal.throwIfAborted();
    throw error;
  }
}

/** Does what a failure calls for, and says whether to try again. */
async function recover(bound: BoundModel, failure: ModelFailure, sent: SizedRequest, turn: Turn): Promise<boolean> {
  const { health, traffic, learn } = bound.connection;
  const { trouble, maxOutput } = failure.diagnosis;
  if (isAccountError(failure)) health.stop(failure);
  // A model that does not exist would turn the whole report into quotes.
  const isMissing = failure.code === "not-found" && !health.hasAnswered() && !sent.prompt.image;
  if (trouble === "lasting" || isMissing) health.stop(outageOf(failure));

  if (failure.code === "too-large") return !sent.prompt.image && makeRoom(bound.connection, failure, sent, turn);
  if (maxOutput && maxOutput < sent.maxTokens) {
    await learn({ maxOutput });
    return true;
  }
  if (!trouble) return false;
  await turn.hold(() => {
    if (turn.hadCompany()) traffic.slowDown();
    return trouble === "busy" || trouble === "unreachable" ? health.wait(failure, bound) : awaitServer(bound, failure);
  });
  return true;
}

/** After an overflow, either fewer calls must share the window, or it is smaller than we thought. */
async function makeRoom(connection: Connection, failure: ModelFailure, sent: SizedRequest, turn: Turn): Promise<true> {
  const { model, capabilities, traffic } = connection;
  const size = estimatePrompt(sent.prompt) + sent.maxTokens;
  const { namedWindow = size } = failure.diagnosis;
  if (namedWindow >= size && !model.hosted && turn.hadCompany()) {
    await turn.hold(async () => traffic.lowerCeiling());
    return true;
  }
  traffic.restoreCeiling();
  const window = namedWindow < size ? namedWindow : Math.floor(size * WINDOW_STEP);
  await connection.learn({ window: Math.min(capabilities.window, window), windowIsGuess: false });
  return true;
}

/** Waits until the server answers a tiny call. Repeating the real one instead could be charged in full each time. */
async function awaitServer(bound: BoundModel, first: ModelFailure): Promise<void> {
  const { health } = bound.connection;
  if (!first.diagnosis.free) health.noteLoss(first);
  for (let failure = first; ; ) {
    await health.wait(failure, bound);
    try {
      await sendPaid(bound, probe());
      return health.noteAnswer("probe");
    } catch (error) {
      if (hasCode(error, "budget"))
        health.stop(outageOf(failure, "The calls that it lost have used up this step's budget."));
      if (!(error instanceof ModelFailure)) throw error;
      const { trouble } = error.diagnosis;
      if (isAccountError(error)) health.stop(error);
      if (trouble === "silent" || trouble === "lasting") health.stop(outageOf(error));
      // Even a refusal shows that the server is there.
      if (!trouble) return;
      failure = error;
    }
  }
}

function probe(): ModelCall {
  // The number keeps any cache on the way from answering in the server's place.
  const prompt = { system: "Reply with OK.", user: `Check ${randomUUID().slice(0, 8)}` };
  const request = { prompt, maxTokens: PROBE_TOKENS, thinkingTokens: 0, room: 0, isShortened: false };
  return { identity: prompt, requests: () => [request].values() };
}
