import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { z } from "zod";
import {
  type ErrorCode,
  hasCode,
  isAccountError,
  isRecoverable,
  messageOf,
  OutageError,
  SourceboundError,
} from "../common/errors.js";
import { StoreAwayError, StoreFaultError } from "../store/sql.js";

const STATUS = {
  usage: 400,
  unauthorized: 401,
  budget: 402,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "too-large": 413,
  refused: 422,
  unreadable: 422,
  "rate-limit": 429,
  internal: 500,
  key: 502,
  credit: 502,
  unavailable: 502,
} as const satisfies Record<ErrorCode | AccessError["code"] | "internal", ContentfulStatusCode>;
type Code = keyof typeof STATUS;

export const ErrorBody = z
  .object({ error: z.object({ code: z.enum(Object.keys(STATUS)), message: z.string() }) })
  .meta({ id: "Error" });

/** The caller is not let in. */
export class AccessError extends Error {
  readonly code: "unauthorized" | "forbidden";

  constructor(code: AccessError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** For the operator, on stderr. */
export function logFailure(error: unknown, where = "server"): void {
  const isExpected = error instanceof SourceboundError || error instanceof StoreAwayError;
  const detail = error instanceof Error && !isExpected ? error.stack : messageOf(error);
  process.stderr.write(`${new Date().toISOString()} ${where}: ${detail?.replace(/[^\P{Cc}\n]/gu, "")}\n`);
}

/** What a caller may know of a failure. What concerns only the operator goes to the log instead. */
export function describeFailure(error: unknown, where?: string): { code: Code; message: string } {
  if (error instanceof HTTPException && error.status < 500) {
    return { code: "usage", message: "The body must be valid JSON, sent with Content-Type: application/json." };
  }
  const isCallers = error instanceof AccessError || isRecoverable(error) || error instanceof OutageError;
  if (isCallers) return { code: error.code, message: error.message };

  logFailure(error, where);
  if (error instanceof StoreFaultError) {
    return { code: "unavailable", message: `${error.summary} The server's log names the place and the way out.` };
  }
  if (error instanceof StoreAwayError) {
    return { code: "unavailable", message: "The server's database is not answering. Try again shortly." };
  }
  const wayOut = "The operator will find the cause in the server's log.";
  if (!isAccountError(error)) return { code: "internal", message: `Something went wrong. ${wayOut}` };
  const problem = error.code === "key" ? "refused the server's key" : "is out of credit";
  return { code: error.code, message: `A model or search service ${problem}. ${wayOut}` };
}

export function errorResponse(error: unknown): Response {
  const failure = describeFailure(error);
  const headers = new Headers();
  if (failure.code === "unauthorized") headers.set("WWW-Authenticate", "Bearer");
  if (hasCode(error, "rate-limit")) headers.set("Retry-After", String(Math.ceil((error.retryAfterMs ?? 5000) / 1000)));
  return Response.json({ error: failure }, { status: STATUS[failure.code], headers });
}
