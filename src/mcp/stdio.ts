import { Console } from "node:console";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { createLocalResearcher } from "../agent-tools/researcher.js";
import type { Setup } from "../graph/runtime/services.js";
import { createMcpServer } from "./mcp-server.js";

/** Serves one client until it leaves or `signal` aborts. Runs under way are then stopped, ready to be resumed. */
export async function serveStdio(setup: Setup, signal: AbortSignal): Promise<{ ended: Promise<void> }> {
  // One stray line from a library would break the protocol.
  globalThis.console = new Console(process.stderr);
  const researcher = createLocalResearcher(setup);
  const server = createMcpServer(setup, { researcher });
  const left = new Promise<void>((resolve) => {
    server.server.onclose = resolve;
    process.stdin.once("end", resolve);
    signal.addEventListener("abort", () => resolve());
  });
  server.server.onerror = (error) => console.error(`sourcebound: ${error.message.split("\n")[0]}`);

  await server.connect(new StdioServerTransport());
  return { ended: left.then(() => server.close()).then(researcher.close) };
}
