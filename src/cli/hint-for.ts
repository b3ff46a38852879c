// Any words are a question, so a guess at a command would start a paid run that answers nothing.
import { existsSync, statSync } from "node:fs";
import type { Command } from "commander";
import { likelyMeant } from "../config/parse-settings.js";
import { commandLine } from "./invocation.js";

/** Our commands, each with what other programs call the same thing. */
const OTHER_NAMES = {
  runs: "list ls ps status history jobs log logs recent reports results usage",
  "show RUN": "get view open cat print export download save report share",
  "prune RUN": "delete del rm remove clean cleanup clear purge reset cache",
  resume: "continue retry restart",
  serve: "start server ui web gui dev up",
  setup: "init install configure config settings login logout auth model models pull",
  doctor: "test health ping info debug diagnose whoami",
  keys: "key token tokens user users create revoke rotate",
  "read URL": "fetch scrape crawl",
  "check REPORT": "verify audit",
  "--version": "version",
  "--help": "commands man new add set import update upgrade build index stop cancel kill quit exit chat follow revise",
};
const MEANS_ASK = ["research", "run", "query", "question"];

/** A command is seldom longer, and holds none of the small words that make a phrase. */
const MAX_COMMAND_WORDS = 3;
const IN_A_PHRASE = /^(a|an|the|of|in|on|for|to|and|or|vs|is|are|me|about|how|what|why)$|[\s?]/i;
const RUN_ID = /^\d{8}-[\da-f]{10}$/;
const PATH = /^(\.{0,2}|~|[a-z]:)[\\/]\S*$|^\S+\.(txt|md|markdown|rst|pdf|docx?|html?|json|csv|xlsx|pptx|toml|ya?ml)$/i;

/** What to say instead of researching `words`, when they look like a slip. */
export function hintFor(words: string[], program: Command): string | undefined {
  const hint = asFile(words) ?? (program.opts().follow ? undefined : asCommand(words, program));
  return hint && `${hint} To research these very words: ${commandLine("ask", words.join(" "))}`;
}

function asFile(words: string[]): string | undefined {
  const [path = ""] = words;
  if (!words.every((word) => PATH.test(word) || existsSync(word))) return undefined;
  const about = `To ask about it, give a question and --docs ${path}.`;
  if (existsSync(path) && statSync(path).isDirectory()) return `${path} is a folder, not a question. ${about}`;
  return `${path} is a file's name, not a question. If it holds the brief, pipe it in with "< ${path}". ${about}`;
}

function asCommand(words: string[], { commands }: Command): string | undefined {
  const [first = "", ...rest] = words;
  if (MEANS_ASK.includes(first) && rest.length <= 1) return `A question needs no command. Leave out "${first}".`;
  if (!/[\p{L}\p{N}]/u.test(words.join(""))) return `"${words.join(" ")}" is not a question.`;
  if (words.length > MAX_COMMAND_WORDS || IN_A_PHRASE.test(first)) return undefined;

  const isPhrase = rest.some((word) => IN_A_PHRASE.test(word));
  const otherName = Object.entries(OTHER_NAMES).find(([, names]) => names.split(" ").includes(first))?.[0];
  // Too many real words are one letter from "ask".
  const names = commands.map((command) => command.name()).filter((name) => name !== "ask");
  const slip = /^[a-z]+$/.test(first) ? likelyMeant(first, names) : undefined;
  const meant = isPhrase ? rest.length === 1 && slip : (otherName ?? slip);
  if (meant) return `"${first}" is not a command. Did you mean ${meant}?`;

  const runId = words.find((word) => RUN_ID.test(word));
  return runId && `${runId} is a run. Print it with "show ${runId}", or ask more with --follow ${runId}.`;
}
