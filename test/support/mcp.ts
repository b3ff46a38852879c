import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { createMcpServer } from "../../src/mcp/mcp-server.js";
import { asFlags, CLI } from "./cli.js";

/** A reply with its trusted lines and its fenced lines apart. */
function readReply({ content: [{ text }], isError }) {
  const lines = text.split("\n");
  const header = lines.filter((line) => !/^[│┌└]|^$/.test(line)).join("\n");
  const fenced = lines.flatMap((line) => (line.startsWith("│") ? line.slice(2) : [])).join("\n");
  return { text, header, fenced, isError, runId: /^run: (\S+)/m.exec(header)?.[1] };
}

async function connect(transport) {
  const client = new Client({ name: "test", version: "1" });
  const protocolErrors = [];
  client.onerror = (error) => protocolErrors.push(error);
  await client.connect(transport);
  return {
    client,
    protocolErrors,
    names: async () => (await client.listTools()).tools.map(({ name }) => name),
    call: async (name, args, options) =>
      readReply(await client.callTool({ name, arguments: args }, undefined, options)),
    [Symbol.asyncDispose]: () => client.close(),
  };
}

/** The official client, talking to a real `sourcebound mcp` process. */
export async function spawnMcp(options) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [...CLI, "mcp", ...asFlags(options)],
    env: process.env,
    cwd: process.env.SOURCEBOUND_HOME,
    stderr: "ignore",
  });
  return { ...(await connect(transport)), pid: transport.pid };
}

/** The same client, talking to the server within this process. */
export async function openMcp(options, { owner, ...host } = {}) {
  const [near, far] = InMemoryTransport.createLinkedPair();
  await createMcpServer({ ...setupFrom(options), owner }, host).connect(far);
  return connect(near);
}
