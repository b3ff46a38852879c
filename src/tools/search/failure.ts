import { type ErrorCode, hasCode, SourceboundError } from "../../common/errors.js";
import { parseRetryAfter } from "../../common/retry.js";

export interface ErrorReply {
  status: number;
  headers: Headers;
  text: string;
  /** Undefined when the text is not JSON. */
  json: unknown;
}

/** A provider's own reading of a failed reply. Without a message, the usual one for the code is given. */
export interface Diagnosis {
  code: ErrorCode;
  message?: string;
  retryAfterMs?: number | undefined;
  /** The real one, where a failure comes inside a 200. */
  status?: number;
}

interface Service {
  label: string;
  key: string;
  keyVariables?: string[];
}

const DETAIL_FIELDS = ["error", "errors", "detail", "message", "msg", "errMsg", "info", "code"];
const DETAIL_LENGTH = 200;

/** What a reply that holds no results means, and what the user can do about it. */
export function failureOf(received: ErrorReply, service: Service, diagnosis?: Diagnosis): SourceboundError {
  const reply = { ...received, status: diagnosis?.status ?? received.status };
  const code = diagnosis?.code ?? codeOf(reply.status, service);
  return new SourceboundError(code, diagnosis?.message ?? describe(code, reply, service), {
    cause: { status: reply.status },
    retryable: code === "rate-limit" || (code === "unavailable" && (reply.status >= 500 || reply.status === 408)),
    retryAfterMs: diagnosis?.retryAfterMs ?? parseRetryAfter(reply.headers.get("retry-after")),
  });
}

function codeOf(status: number, { key }: Service): ErrorCode {
  if (status === 401 || status === 403) return key ? "key" : "refused";
  if (status === 402) return "credit";
  return status === 429 ? "rate-limit" : "unavailable";
}

function describe(code: ErrorCode, { status, json }: ErrorReply, { label, key, keyVariables = [] }: Service): string {
  const [variable] = keyVariables;
  const getKey = variable && !key ? `Set ${variable}` : undefined;
  if (code === "key") return `${label} refused its key (${status}). Check ${variable}.`;
  if (code === "credit") {
    return `${label} is out of credit or quota (${status}). ${getKey ?? "Add credit"}, or choose another with --search.`;
  }
  if (code === "rate-limit") return `${label} is limiting our requests (${status}). ${getKey ?? "Try again later"}.`;
  // Before it is cut short, or half a key could remain.
  const detail = hide(detailOf(json) ?? "", [key]).replace(/[\s\p{Cc}]+/gu, " ");
  const reason = `(${status})${detail ? `: ${detail.slice(0, DETAIL_LENGTH).replace(/\.$/, "")}` : ""}`;
  if (code === "refused") return `${label} refused access ${reason}. ${getKey ?? "Choose another with --search"}.`;
  return `${label} failed ${reason}.`;
}

/** The service's own words, wherever its error format keeps them. */
function detailOf(json: unknown, depth = 0): string | undefined {
  if (typeof json === "string") return json;
  if (typeof json !== "object" || json === null || depth > 3) return undefined;
  const fields = new Map(Object.entries(json));
  const candidates = Array.isArray(json) ? json.slice(0, 1) : DETAIL_FIELDS.map((field) => fields.get(field));
  return candidates.map((value) => detailOf(value, depth + 1)).find(Boolean);
}

/** Services echo keys in their complaints. */
export function withoutSecrets(error: unknown, secrets: string[]): unknown {
  if (error instanceof SourceboundError) error.message = hide(error.message, secrets);
  return error;
}

export function hide(text: string, secrets: string[]): string {
  // Anything shorter is no real key, and hiding it would garble the words around it.
  const spellings = secrets.filter(({ length }) => length > 5).flatMap((key) => [key, encodeURIComponent(key)]);
  return spellings.reduce((hidden, secret) => hidden.replaceAll(secret, "[key]"), text);
}

/** A search that we held back ourselves, which says nothing of the service's health. */
export class NoTurnError extends SourceboundError {
  constructor(provider: string) {
    super("unavailable", `Some searches skipped ${provider}, to keep within its rate limit.`);
  }
}

/** 529 is Anthropic's. */
const OVERLOADED = [503, 529];
const NOT_ANSWERING = [...OVERLOADED, 408, 502, 504];
const NEVER_CONNECTED = new Set(["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "ENETUNREACH", "UND_ERR_CONNECT_TIMEOUT"]);

/** Whether the service turned the request down or never saw it, so that it cannot have billed it. */
export function wasUnbilled(error: unknown): boolean {
  return hasCode(error, "key", "credit", "usage", "budget") || wasNotServed(error);
}

function wasNotServed(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  if ("status" in error && typeof error.status === "number") {
    return (error.status >= 400 && error.status < 500) || OVERLOADED.includes(error.status);
  }
  if ("code" in error && NEVER_CONNECTED.has(String(error.code))) return true;
  return "cause" in error && wasNotServed(error.cause);
}

/** Whether the service itself is out of reach, where a 500 or a malformed reply may be the fault of one query. */
export function isDown(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  if (hasCode(error, "rate-limit")) return true;
  if ("status" in error && typeof error.status === "number") return NOT_ANSWERING.includes(error.status);
  if ("code" in error && NEVER_CONNECTED.has(String(error.code))) return true;
  // A request that got no reply at all, such as one that timed out.
  return "cause" in error && (hasCode(error.cause, "unavailable") || isDown(error.cause));
}
