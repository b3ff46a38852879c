import type { Command } from "commander";
import { withSettingFlags } from "../flags.js";
import { lazily } from "../lazily.js";

export function addMcpCommand(program: Command): void {
  const mcp = program
    .command("mcp")
    .description("Serve the tools to an MCP client over stdio")
    .action(lazily(async () => (await import("../commands/mcp.js")).mcpCommand));
  withSettingFlags(mcp, "Sources", "Model", "Caps", "Workspace", "Network", "Storage", "language", "strict");
}
