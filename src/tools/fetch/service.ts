import { SourceboundError } from "../../common/errors.js";
import { withTimeout } from "../../common/signals.js";
import type { Settings } from "../../config/settings.js";
import { LIMITS } from "../../documents/limits.js";
import { isWeb } from "../../text/url.js";
import { followRedirects } from "./redirects.js";
import { type Reply, type Request, send } from "./send.js";
import { userAgent } from "./user-agent.js";

export interface ServiceCall {
  /** The service, as errors name it. */
  name: string;
  url: string;
  /** Undefined values are left out. */
  query?: Record<string, string | number | boolean | undefined>;
  /** POST when there is a body, else GET. */
  method?: string;
  headers?: Record<string, string | undefined>;
  json?: unknown;
  form?: Record<string, string>;
  signal?: AbortSignal;
  timeoutMs?: number;
  onStream?: Request["onStream"];
}

export interface ServiceReply extends Reply {
  text: string;
}

/**
 * One attempt at an API that the operator trusts, which may therefore have a private address.
 * A reply of any status is returned; "unavailable" is thrown when there is none.
 */
export async function callService(call: ServiceCall, settings: Settings): Promise<ServiceReply> {
  const first = toRequest(call, settings);
  // The trust is in the endpoint, not in wherever it points.
  const step = (request: Request): Promise<Reply> => {
    const allowPrivate = settings.allowPrivate || request.url.origin === first.url.origin;
    return send({ ...request, route: { ...request.route, allowPrivate } });
  };
  try {
    const reply = await withTimeout(first, (signal) => followRedirects({ ...first, signal }, step));
    return { ...reply, text: new TextDecoder().decode(reply.bytes) };
  } catch (cause) {
    if (call.signal?.aborted || !(cause instanceof SourceboundError) || cause.code === "usage") throw cause;
    const message = `${call.name} at ${first.url.origin} gave no usable reply. ${cause.message}`;
    throw new SourceboundError("unavailable", message, { cause, retryable: cause.retryable });
  }
}

function toRequest(call: ServiceCall, settings: Settings): Request {
  const url = URL.parse(call.url);
  if (!isWeb(url)) {
    throw new SourceboundError("usage", `The address of ${call.name} must start with http:// or https://.`);
  }
  for (const [name, value] of Object.entries(call.query ?? {})) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const [body, contentType] = bodyOf(call);
  const headers: Record<string, string> = { "user-agent": userAgent(settings), accept: "*/*" };
  for (const [name, value] of Object.entries({ "content-type": contentType, ...call.headers })) {
    if (value !== undefined) headers[name.toLowerCase()] = value.trim();
  }
  return {
    url,
    method: call.method ?? (body === undefined ? "GET" : "POST"),
    headers,
    body,
    route: { allowPrivate: true, env: settings.env },
    maxBytes: LIMITS.downloadBytes,
    timeoutMs: call.timeoutMs ?? settings.fetchTimeout * 1000,
    signal: call.signal,
    onStream: call.onStream,
  };
}

function bodyOf({ json, form }: ServiceCall): [body?: string, contentType?: string] {
  if (form) return [new URLSearchParams(form).toString(), "application/x-www-form-urlencoded"];
  return json === undefined ? [] : [JSON.stringify(json), "application/json"];
}
