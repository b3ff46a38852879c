import type { Command } from "commander";
import { withSettingFlags } from "../flags.js";
import { lazily } from "../lazily.js";

export function addServerCommands(program: Command): void {
  const serve = program
    .command("serve")
    .description("Serve the web page, the HTTP API and MCP")
    .option("--port <N>", "The port; 0 takes a free one", "8787")
    .option("--host <ADDRESS>", "The address to listen on; beyond loopback it needs keys", "127.0.0.1")
    .option("--public-url <URL>", "The address that users see, behind a proxy; needs keys")
    .option("--parallel-runs <N>", "The most runs worked on at once; 0 leaves them to workers", "4")
    .option("--max-queue <N>", "The most runs that may wait", "100")
    .action(lazily(async () => (await import("../commands/serve.js")).serveCommand));
  withSettingFlags(serve, "Sources", "Model", "Caps", "Report", "Network", "Storage");

  const worker = program
    .command("worker")
    .description("Work on a server's runs, through PostgreSQL")
    .option("--parallel-runs <N>", "The most runs worked on at once", "4")
    .option("--grace <TIME>", "How long the steps under way may take once told to stop", "25s")
    .action(lazily(async () => (await import("../commands/worker.js")).workerCommand));
  withSettingFlags(worker, "Sources", "Model", "Caps", "Report", "Network", "Storage");

  const actions = () => import("../commands/keys.js");
  const keys = program.command("keys").description("Create, list, rotate and revoke access keys");
  keys
    .command("create <name>")
    .description("Create a key and print it, once")
    .option("--scopes <LIST>", "Of read, research and admin (read,research)")
    .option("--expires-in <TIME>", "Such as 12h or 90d")
    .option("--rate <N>", "The most requests in a minute (600)")
    .option("--monthly-budget <USD>", "The most dollars in a calendar month")
    .option("--monthly-tokens <N>", "The most tokens in a calendar month")
    .action(lazily(async () => (await actions()).createKeyCommand));
  keys
    .command("list", { isDefault: true })
    .description("List the keys")
    .action(lazily(async () => (await actions()).listKeysCommand));
  keys
    .command("rotate <id|name>")
    .description("Give a key a new secret, and keep all that it owns")
    .option("--expires-in <TIME>", "A new lifetime, such as 90d")
    .action(lazily(async () => (await actions()).rotateKeyCommand));
  keys
    .command("revoke <id>")
    .description("Revoke a key for good")
    .option("--delete-data", "Also delete its runs, attachments, notebooks and feedback")
    .action(lazily(async () => (await actions()).revokeKeyCommand));
  for (const command of keys.commands) withSettingFlags(command.option("--json", "Print JSON"), "home");
}
