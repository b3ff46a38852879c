import { z } from "zod";
import { type ErrorCode, SourceboundError } from "../common/errors.js";
import { parseRetryAfter } from "../common/retry.js";

/** Why a failure may pass, or will not. */
export type Trouble =
  /** The server turns calls away for now. */
  | "busy"
  /** Nothing answers at its address. */
  | "unreachable"
  /** It failed or broke off, and either this call or the server may be at fault. */
  | "broken"
  /** It said nothing for too long. */
  | "silent"
  /** No call will work until the user acts, or until tomorrow. */
  | "lasting";

interface Diagnosis {
  /** The provider surely billed nothing. */
  free: boolean;
  trouble?: Trouble;
  retryAfterMs?: number;
  /** The request may work without this field. */
  refusedField?: string;
  /** The context window that the server named when it found the prompt too long. */
  namedWindow?: number;
  /** The highest output limit that the server takes. */
  maxOutput?: number;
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
  headers?: Headers;
  body: unknown;
  /** The optional fields that the request held, and "system" if it had such a message. */
  fields: string[];
}

export interface EndpointInfo {
  model: string;
  place: string;
  keyVariable: string;
  secrets: string[];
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
const FILTERED =
  /content[_ ](filter|policy|management|exists risk)|moderat|flagged|guardrail|inappropriate|data_inspection|ResponsibleAI|usage polic/i;
const DAILY_QUOTA = /per[-_ ]?day|daily|\b[RT]PD\b/i;
const OVERFLOW =
  /context[_ ](length|size|window)|prompt is too long|input token count|tokens exceed|too many tokens|n_ctx|max_model_len/i;
/** One request is larger than a whole minute's allowance, so waiting cannot help. */
const OVER_TOKEN_RATE = /request too large.*tokens per min/i;
const NAMED_WINDOW =
  /(?:maximum context length is|context length of(?: only)?|n_ctx"?:|context size \(|max_model_len\D{1,3}|tokens >|allowed \(|limit of|\(TPM\): Limit)\s*(\d{3,})/i;
const MAX_OUTPUT = /max_\w*tokens.*?(?:at most|less than or equal to|<=|\d >|\[1,) ?`?(\d{3,})/i;
const ALIASES: Record<string, RegExp> = {
  response_format: /json[_ ](schema|object|mode)|structured output|schema|grammar/i,
  format: /schema|grammar/i,
  json: /json mode|mime.?type/i,
  stream: /streaming/i,
  system:
    /system (role|message|prompt|instruction)|developer instruction|roles? must|role\b.{0,40}\bsystem|system\W+role/i,
  reasoning_effort: /reasoning|thinking/i,
  chat_template_kwargs: /thinking/i,
  think: /thinking/i,
  thinking: /thinking|budget/i,
};
/** What to leave out, one after another, when a server refuses a request without saying why. That costs nothing. */
const SUSPECTS = ["chat_template_kwargs", "reasoning_effort", "response_format"];

/** Says what a server's error response means and what can be done about it. */
export function diagnose(response: ErrorResponse, { model, place, keyVariable, secrets }: EndpointInfo): ModelFailure {
  const details = detailsOf(response.body);
  const all = JSON.stringify(details);
  const inBody = response.status < 300;
  const status = inBody && typeof details.code === "number" ? details.code : response.status;
  // Once generation starts the status stays 200, and a gateway's timeout hides whether the call went through.
  const free = !inBody && ![408, 502, 504].includes(status) && (status < 520 || status === 529);
  const retryAfterMs = retryAfterOf(response.headers, all);
  const fail = (code: ErrorCode, message: string, more: Partial<Diagnosis> = {}): ModelFailure =>
    new ModelFailure(code, message, { free, retryAfterMs, ...more });

  const said = sanitizeMessage(details.message, secrets);
  const answered = `${place} answered ${inBody ? "with an error" : status}${said ? `: ${said}` : ""}.`;

  // OpenRouter holds back the worst case of each call under way, which a low balance cannot cover all at once.
  if (status === 402 && (retryAfterMs !== undefined || all.includes("in_flight"))) {
    return fail("rate-limit", `${place} holds too little credit for the calls under way.`, { trouble: "busy" });
  }
  if (status === 402 || NO_CREDIT.test(all)) {
    return fail("credit", `${place} says that the account is out of credit. Add credit first.`);
  }
  if (status === 401 || BAD_KEY.test(all)) {
    const problem = secrets.length > 0 ? `refused the key (${status}). Check` : `wants a key (${status}). Set`;
    return fail("key", `${place} ${problem} ${keyVariable}.`);
  }
  if (status < 500 && FILTERED.test(all)) return fail("refused", `The content filter at ${place} refused a prompt.`);
  if (status === 403) return fail("key", `${answered} Check that ${keyVariable} may use ${model}, or choose another.`);
  if (status === 429 && DAILY_QUOTA.test(all)) {
    const message = `The daily quota for ${model} at ${place} is used up. Wait until it is renewed, or choose another --model.`;
    return fail("rate-limit", message, { trouble: "lasting" });
  }
  if (status === 429 && !OVER_TOKEN_RATE.test(all)) {
    return fail("rate-limit", `${place} is limiting requests.`, { trouble: "busy" });
  }
  if (status === 413 || status === 429 || OVERFLOW.test(all)) {
    const namedWindow = Number(NAMED_WINDOW.exec(all)?.[1]) || undefined;
    return fail("too-large", `The prompt is too long for ${model}. Set --context.`, { namedWindow });
  }
  if (/requires more system memory/.test(all)) {
    return fail("unavailable", `${answered} Lower --context, or choose a smaller model.`, { trouble: "lasting" });
  }
  const maxOutput = Number(MAX_OUTPUT.exec(details.message)?.[1]);
  if (maxOutput) return fail("unavailable", answered, { maxOutput });

  const refusedField = inBody ? undefined : fieldBlamed(status, details, response.fields);
  if (refusedField) return fail("unavailable", answered, { refusedField });
  if (status === 404) return fail("not-found", `${answered} Check --model and --base-url.`);
  if (status === 200 && !/"(error|finish_reason|message)"/.test(JSON.stringify(response.body) ?? "")) {
    const message = `${place} did not answer as an OpenAI-compatible endpoint does. Check --base-url, which mostly ends in /v1.`;
    return fail("not-found", message, { trouble: "broken" });
  }
  if (free && [503, 529].includes(status)) return fail("unavailable", answered, { trouble: "busy" });
  const isBroken = status < 300 || status >= 500 || status === 408 || status === 409;
  return fail("unavailable", answered, { trouble: isBroken ? "broken" : undefined });
}

function retryAfterOf(headers: Headers | undefined, body: string): number | undefined {
  const seconds = /(?:retryDelay\W+|(?:try again|retry) in )([\d.]+)s/.exec(body)?.[1];
  const inHeaders = Number(headers?.get("retry-after-ms")) || parseRetryAfter(headers?.get("retry-after"));
  return inHeaders ?? (Number(seconds) * 1000 || undefined);
}

/** Another's error message as one short line, without our secrets. */
export function sanitizeMessage(message: string, secrets: string[]): string {
  return secrets
    .reduce((text, secret) => text.replaceAll(secret, "…"), message)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, 200)
    .replace(/\.$/, "");
}

function fieldBlamed(status: number, details: z.infer<typeof Details>, sent: string[]): string | undefined {
  const { param } = details;
  // A server built on FastAPI names the field in `detail`, and has no message.
  const message = details.message || JSON.stringify(details.detail ?? "");
  // OpenRouter answers 404 or 503 when no provider takes every field.
  if (/no endpoints found/i.test(message)) return SUSPECTS.find((field) => sent.includes(field));
  // llama.cpp answers 500 to a schema or a role that it cannot use. Other words in such an error are no verdict.
  const fields = status < 500 ? sent : sent.filter((field) => ["response_format", "format", "system"].includes(field));
  const named = fields.filter((field) => !["provider", "system", "format", "json"].includes(field));
  return (
    fields.find((field) => param.split(/[.[]/)[0] === field) ??
    named.find((field) => new RegExp(`\\b${field}\\b`).test(message)) ??
    fields.find((field) => ALIASES[field]?.test(message)) ??
    ([400, 422].includes(status) ? SUSPECTS.find((field) => sent.includes(field)) : undefined)
  );
}

const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT|.*CERT.*)$/;

/** The failure of a call whose reply never came, or broke off. */
export function connectionFailure(error: unknown, place: string): ModelFailure {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if ("code" in cause && NEVER_CONNECTED.test(String(cause.code))) {
      const message = `Cannot reach ${place} (${cause.code}). Check its address, and that the server is running.`;
      return new ModelFailure("unavailable", message, { free: true, trouble: "unreachable" });
    }
    // A wrong proxy variable, which no wait will mend.
    if (cause instanceof SourceboundError && cause.code === "usage") {
      return new ModelFailure("usage", cause.message, { free: true, trouble: "lasting" });
    }
  }
  return new ModelFailure("unavailable", `The connection to ${place} broke.`, { free: false, trouble: "broken" });
}
