import { createRoute } from "@hono/zod-openapi";
import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import { z } from "zod";
import type { ToolTraits } from "../../agent-tools/tool.js";
import type { Host } from "../../agent-tools/toolkit.js";
import { createMcpServer } from "../../mcp/mcp-server.js";
import type { Scope } from "../../state/access-key.js";
import type { Caller } from "../access.js";
import { type Api, FAILURES, guard, jsonBody, type Server, setupOf } from "../api.js";
import { describeFailure } from "../errors.js";
import { cancelRun, resumeRun, submitRun } from "../served-runs.js";

// A batch would count as one request against the key's rate, and the protocol has dropped batches.
const Message = z.looseObject({}, { error: "one JSON-RPC message, not a batch" });

const message = createRoute({
  method: "post",
  path: "/mcp",
  operationId: "sendMcpMessage",
  summary: "The Model Context Protocol, over streamable HTTP",
  description: "There are no sessions. The tools on offer are those that the key's scopes allow.",
  ...guard(null),
  request: { body: jsonBody(Message) },
  responses: {
    200: { description: "Progress, then the reply", content: { "text/event-stream": { schema: z.string() } } },
    202: { description: "A notification was taken" },
    ...FAILURES,
  },
});

export function addMcpRoutes(api: Api): void {
  api.openapi(message, async (c) => {
    const mcp = createMcpServer(setupOf(c), hostFor(c.var.server, c.var.caller));
    const transport = new WebStandardStreamableHTTPServerTransport();
    await mcp.connect(transport);
    const response = await transport.handleRequest(c.req.raw, { parsedBody: c.req.valid("json") });
    return whenSent(response, () => mcp.close());
  });

  // This is how a server says that it has no sessions to listen to or end.
  api.on(["GET", "DELETE"], "/mcp", (c) => c.body(null, 405, { Allow: "POST" }));
}

/** Research goes through the server's own queue, and so under the key's limits. */
function hostFor(server: Server, { owner, scopes }: Caller): Host {
  return {
    researcher: {
      start: (question, options) => submitRun(server, { owner, question, options }),
      resume: (run) => resumeRun(server, run),
      cancel: (run) => cancelRun(server.store, run),
    },
    // The workspace is one folder, which every caller would share.
    offers: (tool) => !tool.needs && scopes.includes(scopeOf(tool)),
    explain: (error) => describeFailure(error).message,
  };
}

function scopeOf({ effect, isOpenWorld }: ToolTraits): Scope {
  return effect === "reads" && !isOpenWorld ? "read" : "research";
}

/** Calls `close` once the body has gone out, or the client has left. */
function whenSent(response: Response, close: () => Promise<void>): Response {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const sent = response.body?.pipeTo(writable) ?? Promise.resolve();
  sent.finally(close).catch(() => undefined);
  return new Response(response.body && readable, response);
}
