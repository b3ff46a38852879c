import { createRequire } from "node:module";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { z } from "zod";
import { type Host, type OpenTool, openToolkit } from "../agent-tools/toolkit.js";
import type { Setup } from "../graph/runtime/services.js";
import { instructionsFor } from "./instructions.js";

/** Most clients give up on a call after a minute. */
const WAIT_SECONDS = 45;

const { version } = z.object({ version: z.string() }).parse(createRequire(import.meta.url)("../../package.json"));

/** The tools as an MCP server, not yet connected. With a host's own researcher it holds no state between calls. */
export function createMcpServer(setup: Setup, host: Host = {}): McpServer {
  const tools = openToolkit(setup, { ...host, waitSeconds: WAIT_SECONDS });
  const instructions = instructionsFor(tools.map(({ name }) => name));
  const server = new McpServer({ name: "sourcebound", version }, { instructions, capabilities: { tools: {} } });
  for (const tool of tools) register(server, tool);
  return server;
}

function register(server: McpServer, { name, title, description, schema, effect, isOpenWorld, call }: OpenTool): void {
  const annotations = {
    readOnlyHint: effect === "reads",
    destructiveHint: effect === "destroys",
    openWorldHint: isOpenWorld,
  };
  server.registerTool(name, { title, description, inputSchema: schema, annotations }, async (input, request) => {
    const progressToken = request._meta?.progressToken;
    let progress = 0;
    function tell(message: string): void {
      if (progressToken === undefined) return;
      const params = { progressToken, progress: ++progress, message };
      // A client that has left needs no news.
      request.sendNotification({ method: "notifications/progress", params }).catch(() => undefined);
    }
    const { text, isError } = await call(input, { signal: request.signal, tell });
    return { content: [{ type: "text", text }], isError };
  });
}
