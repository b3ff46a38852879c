import { hasCode } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { withRetries } from "../common/retry.js";
import { withTimeout } from "../common/signals.js";
import type { Charge } from "../state/budget.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import type { Connection } from "./connection.js";
import { ModelFailure } from "./diagnose.js";
import { ModelReply, type ModelRequest } from "./model.js";
import { maxInputTokens } from "./tokens.js";

/** A model as one step of a run may use it. */
export interface BoundModel {
  connection: Connection;
  budgetGuard: BudgetGuard;
  /** The run's abort and the step's deadline. */
  signal: AbortSignal;
  warn(message: string): void;
}

type CallOptions = Pick<ModelRequest, "prompt" | "maxTokens" | "format">;

const MAX_ATTEMPTS = 3;
/** A rate limit passes, and being refused is free. */
const MAX_RATE_LIMITED_ATTEMPTS = 7;
const MAX_WAIT_MS = 120_000;

/** Gets one reply: within the budget, in its turn, through passing failures and refused fields. */
export async function callModel(bound: BoundModel, call: CallOptions): Promise<ModelReply> {
  const { connection, signal } = bound;
  let failed = 0;
  const tryOnce = (): Promise<ModelReply> =>
    connection
      .enqueue(() => sendAdapting(bound, call))
      .catch((error: unknown) => {
        if (hasCode(error, "rate-limit")) connection.noteRateLimit();
        else if (error instanceof ModelFailure && error.retryable && ++failed >= MAX_ATTEMPTS) {
          throw new ModelFailure(error.code, error.message, { free: error.diagnosis.free });
        }
        throw error;
      });

  try {
    return await withRetries(tryOnce, { attempts: MAX_RATE_LIMITED_ATTEMPTS, maxWaitMs: MAX_WAIT_MS, signal });
  } catch (error) {
    signal.throwIfAborted();
    connection.noteFailure(error);
    throw error;
  }
}

/** Leaves out each field that the server refuses, and remembers that once it has helped. */
async function sendAdapting(bound: BoundModel, call: CallOptions): Promise<ModelReply> {
  const { connection } = bound;
  const without = [...connection.capabilities.without];
  while (true) {
    try {
      const reply = await sendPaid(bound, { ...call, without });
      const known = connection.capabilities.without;
      if (without.some((field) => !known.includes(field)))
        await connection.learn({ without: [...new Set([...known, ...without])] });
      return reply;
    } catch (error) {
      const field = error instanceof ModelFailure ? error.diagnosis.refusedField : undefined;
      if (!field || without.includes(field)) throw error;
      without.push(field);
    }
  }
}

async function sendPaid(
  { connection, budgetGuard, signal }: BoundModel,
  request: Omit<ModelRequest, "signal">,
): Promise<ModelReply> {
  const { model, timeoutMs } = connection;
  const { system, user, image } = request.prompt;
  const reply = await budgetGuard({
    kind: "model",
    identity: [
      model.name,
      system,
      user,
      image && hashOf(Buffer.from(image.bytes).toString("base64")),
      request.maxTokens,
    ],
    worstCase: worstCaseOf(connection, request),
    schema: ModelReply,
    wasFree: (error) => error instanceof ModelFailure && error.diagnosis.free,
    assertWanted() {
      signal.throwIfAborted();
      connection.assertAlive();
    },
    async send() {
      try {
        const reply = await withTimeout({ timeoutMs, signal }, (timed) => model.send({ ...request, signal: timed }));
        return { reply, charge: reply.usage && model.charge(reply.usage) };
      } catch (error) {
        if (error instanceof ModelFailure || !hasCode(error, "unavailable")) throw error;
        const message = `${model.name} gave no reply within ${timeoutMs / 1000} s. Raise --model-timeout.`;
        throw new ModelFailure("unavailable", message, { free: false });
      }
    },
  });
  connection.noteSuccess();
  return reply;
}

function worstCaseOf(
  { model }: Connection,
  { prompt, format, maxTokens, without }: Omit<ModelRequest, "signal">,
): Charge {
  const inputTokens = maxInputTokens(prompt, format);
  // A reply that cannot be limited is bounded only by the window.
  const outputTokens = model.limitsOutput(without) ? maxTokens : Math.max(maxTokens, Math.min(model.window, 16_384));
  const plain = model.charge({ inputTokens, outputTokens });
  // Some providers write prompts to their cache unasked, at a higher price.
  const cached = model.charge({ inputTokens, outputTokens, cacheWriteTokens: inputTokens });
  return (cached.usd ?? 0) > (plain.usd ?? 0) ? cached : plain;
}
