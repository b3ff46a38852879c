import { PassThrough, type Readable } from "node:stream";
import { SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { LIMITS } from "../../documents/limits.js";
import { callService, type ServiceCall } from "../../tools/fetch/service.js";

export interface StreamedReply {
  status: number;
  headers: Headers;
  body: Readable;
}

/**
 * Posts to a model's server by our own connections, which follow the proxy rules and have no time limit but the
 * signal. Node's `fetch` would ignore the proxy, and give up after five minutes.
 */
export function post(call: Omit<ServiceCall, "name">, settings: Settings): Promise<StreamedReply> {
  return new Promise((resolve, reject) => {
    const body = new PassThrough();
    // Whoever reads it is told of a failure. Nobody else need be.
    body.on("error", () => undefined);
    const onStream: ServiceCall["onStream"] = async (head, chunks) => {
      resolve({ ...head, body });
      let size = 0;
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > LIMITS.downloadBytes) throw new SourceboundError("too-large", "The reply has no end.");
        body.write(chunk);
      }
    };
    // A kept connection may be closed by the server just as it is used again, and that call would be charged in full.
    const headers = { "accept-encoding": "identity", connection: "close", ...call.headers };
    callService({ ...call, name: "The model", headers, timeoutMs: Infinity, onStream }, settings).then(
      (reply) => resolve({ ...reply, body: body.end(reply.bytes) }),
      (error) => {
        reject(error);
        body.destroy(error);
      },
    );
  });
}

/** The same as a `fetch`, for a client library that posts JSON. */
export function fetchBy(settings: Settings): typeof fetch {
  return async (url, { headers, body, signal } = {}) => {
    const call = {
      url: String(url),
      headers: Object.fromEntries(new Headers(headers)),
      json: JSON.parse(String(body)),
    };
    return toResponse(await post({ ...call, signal: signal ?? undefined }, settings));
  };
}

export function toResponse({ status, headers, body }: StreamedReply): Response {
  return new Response([204, 205, 304].includes(status) ? null : asBody(body), { status, headers });
}

/** Node's Response takes any such stream. The DOM's types, which the page's client is checked under, do not know that. */
export function asBody(bytes: AsyncIterable<Uint8Array>): ConstructorParameters<typeof Response>[0] {
  return bytes as unknown as ConstructorParameters<typeof Response>[0];
}
