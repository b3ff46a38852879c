import type { Command } from "commander";
import { describeModels, openServices } from "../../graph/runtime/services.js";
import { serveStdio } from "../../mcp/stdio.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { say } from "../terminal.js";

export async function mcpCommand(command: Command): Promise<void> {
  const settings = await settingsOf(command);
  // A wrong setting is the operator's to see now, not the model's at its first call.
  const services = await openServices({ settings }, "mcp");
  const facts = [
    `model: ${describeModels(services) ?? "none (quotes only)"}`,
    `search: ${services.gateway.searcher.services("").join(", ") || "no web search"}`,
    ...(settings.docs.length > 0 ? [`folders: ${settings.docs.join(", ")}`] : []),
    ...(settings.workspace ? [`workspace: ${settings.workspace}${settings.workspaceWrite ? " (writable)" : ""}`] : []),
  ];
  const { ended } = await serveStdio({ settings }, interruption.signal());
  say(`MCP on stdio · ${facts.join(" · ")}`);
  await ended;
}
