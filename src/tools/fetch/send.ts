import { unescape as percentDecode } from "node:querystring";
import type { Dispatcher } from "undici";
import { type TimeLimit, untilAborted, withTimeout } from "../../common/signals.js";
import { refusePrivateHost, refusePrivateName } from "./addresses.js";
import { ACCEPT_ENCODING, type BodyRules, readBody } from "./body.js";
import { mayUseProxy, type Route, withConnection } from "./connections.js";
import { networkFailure } from "./failures.js";

export interface Request extends BodyRules, TimeLimit {
  url: URL;
  method?: string;
  /** Names in lower case. */
  headers: Record<string, string>;
  body?: string | Buffer;
  route: Route;
  /** Decides from the head of the reply whether to download its body. It may throw. */
  wantsBody?: (head: Head) => boolean;
  /** Takes the body of a successful, uncompressed reply as it arrives, which leaves `bytes` empty. */
  onStream?: (head: Head, body: AsyncIterable<Buffer>) => Promise<void>;
}

export interface Head {
  /** Without credentials. */
  url: string;
  status: number;
  headers: Headers;
}

export interface Reply extends Head {
  bytes: Buffer;
}

export function isSuccess({ status }: Head): boolean {
  return status >= 200 && status < 300;
}

/** One request, with no redirect or retry. All our traffic to pages and services passes here. */
export async function send(request: Request): Promise<Reply> {
  const { url, route } = request;
  try {
    if (!route.allowPrivate) refusePrivateHost(url);
    return await withTimeout(request, async (signal) => {
      if (!route.allowPrivate && mayUseProxy(route, url.origin)) await refusePrivateName(url);
      signal.throwIfAborted();
      // undici notices an abort only once it has connected.
      return withConnection(url.origin, route, (line) => untilAborted(exchange(line, request, signal), signal));
    });
  } catch (error) {
    request.signal?.throwIfAborted();
    throw networkFailure(error);
  }
}

async function exchange(dispatcher: Dispatcher, request: Request, signal: AbortSignal): Promise<Reply> {
  const { url, method = "GET", wantsBody = () => true, onStream } = request;
  const path = url.pathname + url.search;
  const { statusCode, headers, body } = await dispatcher.request({
    origin: url.origin,
    path,
    method,
    headers: { "accept-encoding": ACCEPT_ENCODING, ...basicAuthorization(url), ...request.headers },
    body: request.body,
    signal,
    // The signal holds the time limit. These would cut any longer one to five minutes.
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  body.on("error", () => {});
  try {
    const head = { url: url.origin + path, status: statusCode, headers: toHeaders(headers) };
    if (onStream && isSuccess(head) && !head.headers.has("content-encoding")) {
      await onStream(head, body);
      return { ...head, bytes: Buffer.alloc(0) };
    }
    return { ...head, bytes: wantsBody(head) ? await readBody(body, head.headers, request) : Buffer.alloc(0) };
  } finally {
    body.destroy();
  }
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString("base64")}` };
}

function toHeaders(received: Dispatcher.ResponseData["headers"]): Headers {
  const headers = new Headers();
  for (const [name, value = []] of Object.entries(received)) {
    // Two Location or Content-Type headers joined by a comma would make sense as neither.
    const values = [value].flat();
    for (const kept of name === "set-cookie" ? values : values.slice(0, 1)) headers.append(name, kept);
  }
  return headers;
}
