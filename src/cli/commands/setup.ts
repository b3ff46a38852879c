import type { Command } from "commander";
import { findLocalModels, type LocalServer } from "../../operations/find-local-models.js";
import { settingsOf } from "../flags.js";
import { commandLine } from "../invocation.js";
import { print, printJson } from "../terminal.js";

const TO_GET_ONE = {
  Ollama: { running: "Fetch one with: ollama pull qwen3:8b", absent: "Get it at https://ollama.com, or start it." },
  "LM Studio": { running: "Download one there.", absent: "If you have it, run: lms server start" },
};

export async function setupCommand(command: Command): Promise<void> {
  const settings = await settingsOf(command);
  const servers = await findLocalModels(settings);
  if (command.optsWithGlobals().json) return printJson(servers);

  const isSetUp = settings.model !== "none" && (settings.model ?? settings.baseUrl ?? settings.apiKey);
  const paragraphs = [
    isSetUp
      ? `A model is set up. Test it with: ${commandLine("doctor")}`
      : "No model is set up, so reports are made of quotes. With one they are written, and can be changed.",
    ["On this machine, for nothing:", ...servers.flatMap(describe)].join("\n  "),
    [
      "Hosted, within a budget of $1 a run unless you give --budget:",
      `OpenAI: export OPENAI_API_KEY=…`,
      "Others: set the provider's key, and give --model PROVIDER:NAME. docs/models.md lists them.",
    ].join("\n  "),
    'To keep a choice, write it in sourcebound.toml, such as: model = "ollama:qwen3:8b"',
  ];
  print(paragraphs.join("\n\n"));
}

function describe({ name, url, isRunning, models }: LocalServer): string[] {
  if (!isRunning) return [`${name} does not answer at ${url}. ${TO_GET_ONE[name].absent}`];
  if (models.length === 0) return [`${name} is running, but has no model that writes. ${TO_GET_ONE[name].running}`];
  const commands = models.map(({ flags }) => `  ${commandLine("What causes tides?", ...flags)}`);
  return [`${name} is running. Try:`, ...commands];
}
