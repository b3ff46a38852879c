import { z } from "zod";
import { type ErrorCode, SourceboundError } from "../common/errors.js";

interface Diagnosis {
  /** The provider surely billed nothing. */
  free: boolean;
  retryable?: boolean;
  retryAfterMs?: number;
  /** The request may work without this field. */
  refusedField?: string;
  /** The context window that the server named when it found the prompt too long. */
  namedWindow?: number;
}

export class ModelFailure extends SourceboundError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly diagnosis: Diagnosis,
  ) {
    super(code, message, diagnosis);
  }
}

export interface ErrorResponse {
  /** 200 for an error inside a successful reply. */
  status: number;
  body: unknown;
  retryAfterMs?: number;
  /** The optional fields that the request held. */
  fields: string[];
}

export interface EndpointInfo {
  model: string;
  place: string;
  keyVariable: string;
  key?: string;
}

const Details = z.looseObject({
  message: z.string().catch(""),
  param: z.string().catch(""),
  code: z.unknown().optional(),
});

/** Servers send an error as an object, as a string, at the top level or inside an array. */
function detailsOf(body: unknown): z.infer<typeof Details> {
  const outer: unknown = Array.isArray(body) ? body[0] : body;
  const inner = z.object({ error: z.unknown().optional() }).safeParse(outer).data?.error ?? outer;
  return Details.safeParse(inner).data ?? { message: typeof inner === "string" ? inner : "", param: "" };
}

const NO_CREDIT = /insufficient_quota|credit[_ ]balance|spend_limit|usage_limit_exceeded|insufficient credits/i;
const BAD_KEY = /api[_ ]key[_ ](not valid|invalid|expired)|(invalid|incorrect|valid)[_ ](x-)?api[_ -]key/i;
const OVERFLOW =
  /context[_ ](length|size|window)|prompt is too long|input token count|tokens exceed|too many tokens|n_ctx|max_model_len/i;
const NAMED_WINDOW =
  /(?:maximum context length is|context length of(?: only)?|n_ctx"?:|context size \(|max_model_len\D{1,3}|tokens >|allowed \(|limit of)\s*(\d{3,})/i;
const ALIASES: Record<string, RegExp> = {
  response_format: /json[_ ](schema|object|mode)|structured output|schema|grammar/i,
  reasoning_effort: /reasoning|thinking/i,
};

/** Says what a server's error response means and what can be done about it. */
export function diagnose(response: ErrorResponse, { model, place, keyVariable, key }: EndpointInfo): ModelFailure {
  const details = detailsOf(response.body);
  const all = JSON.stringify(details);
  const inBody = response.status < 300;
  const status = inBody && typeof details.code === "number" ? details.code : response.status;
  // Once generation starts the status stays 200, and a gateway's timeout hides whether the call went through.
  const free = !inBody && ![408, 502, 504].includes(status) && (status < 520 || status === 529);

  const said = sanitizeMessage(details.message, key);
  const quoted = `${inBody ? "an error" : status}${said ? `: ${said}` : ""}`;

  if (status === 402 || NO_CREDIT.test(all)) {
    return new ModelFailure("credit", `${place} says that the account is out of credit. Add credit first.`, { free });
  }
  // Moderation also answers 403, and costs only that one call.
  if (status === 401 || BAD_KEY.test(all) || (status === 403 && !/moderat|flagged|guardrail/i.test(all))) {
    const problem = key ? `refused the key (${status}). Check` : `wants a key (${status}). Set`;
    return new ModelFailure("key", `${place} ${problem} ${keyVariable}.`, { free });
  }
  if (status === 429) {
    const delay = /"retryDelay":"([\d.]+)s"/.exec(all)?.[1];
    const retryAfterMs = response.retryAfterMs ?? (delay ? Number(delay) * 1000 : undefined);
    return new ModelFailure("rate-limit", `${place} is limiting requests. Lower --concurrency.`, {
      free,
      retryAfterMs,
    });
  }
  if (status === 413 || OVERFLOW.test(all)) {
    const namedWindow = Number(NAMED_WINDOW.exec(all)?.[1]) || undefined;
    return new ModelFailure("too-large", `The prompt is too long for ${model}. Set --context.`, { free, namedWindow });
  }
  const refusedField = inBody ? undefined : fieldBlamed(details.param, details.message, response.fields);
  // OpenRouter answers 404 or 503 when no provider takes the schema, and llama.cpp 500.
  if (refusedField) return new ModelFailure("unavailable", `${place} answered ${quoted}.`, { free, refusedField });
  if (status === 404) {
    return new ModelFailure("not-found", `${place} answered ${quoted}. Check --model and --base-url.`, { free });
  }
  const retryable = inBody || status >= 500 || status === 408 || status === 409;
  const { retryAfterMs } = response;
  // A bare 400 is most often about the schema, and trying without it costs nothing.
  const guess = [400, 422].includes(status) && response.fields.includes("response_format");
  return new ModelFailure("unavailable", `${place} answered ${quoted}.`, {
    free,
    retryable,
    retryAfterMs,
    ...(guess && !/content|policy|safety/i.test(all) ? { refusedField: "response_format" } : {}),
  });
}

/** Another's error message as one short line, without the key. */
export function sanitizeMessage(message: string, key: string | undefined): string {
  return (key ? message.replaceAll(key, "…") : message)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, 200)
    .replace(/\.$/, "");
}

function fieldBlamed(param: string, message: string, fields: string[]): string | undefined {
  if (/no endpoints found/i.test(message)) return fields.find((field) => field === "response_format");
  return (
    fields.find((field) => param.startsWith(field)) ??
    fields.find((field) => field !== "provider" && message.includes(field)) ??
    fields.find((field) => ALIASES[field]?.test(message))
  );
}

const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT|.*CERT.*)$/;

/** The failure of a call that got no reply at all. */
export function connectionFailure(error: unknown, place: string): ModelFailure {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if ("code" in cause && NEVER_CONNECTED.test(String(cause.code))) {
      const message = `Cannot reach ${place} (${cause.code}). Check --base-url, and that the server is running.`;
      return new ModelFailure("unavailable", message, { free: true });
    }
  }
  return new ModelFailure("unavailable", `The connection to ${place} broke.`, { free: false, retryable: true });
}
