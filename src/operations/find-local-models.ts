import { z } from "zod";
import { hasCode } from "../common/errors.js";
import { parseJson } from "../common/parse-json.js";
import { type Settings, serviceUrl } from "../config/settings.js";
import { callService } from "../tools/fetch/service.js";

export const LocalServer = z.object({
  name: z.enum(["Ollama", "LM Studio"]),
  url: z.string().describe("Where it was looked for"),
  isRunning: z.boolean(),
  models: z.array(z.object({ name: z.string(), flags: z.array(z.string()).describe("That choose it") })),
});
export type LocalServer = z.infer<typeof LocalServer>;

const TIMEOUT_MS = 2000;
const MAX_MODELS = 10;
/** Safe to paste into a shell, and no flag. */
const PLAIN_NAME = /^\w[\w@+:./-]{0,150}$/;
const EMBEDS = /embed|bert|minilm|(^|\W)bge\W|rerank/i;

const OllamaTags = z.object({
  models: z.array(
    z.object({
      name: z.string(),
      size: z.number().catch(0),
      remote_host: z.string().optional(),
      details: z.object({ family: z.string() }).catch({ family: "" }),
    }),
  ),
});
const ModelList = z.object({ data: z.array(z.object({ id: z.string() })) });

/** Asks Ollama and LM Studio which models that can write they have. Call it only when the user asks to look. */
export function findLocalModels(settings: Settings, signal?: AbortSignal): Promise<LocalServer[]> {
  async function ask<T>(url: string, shape: z.ZodType<T>): Promise<T | undefined> {
    try {
      const { status, text } = await callService({ name: url, url, signal, timeoutMs: TIMEOUT_MS }, settings);
      return status === 200 ? shape.safeParse(parseJson(text)).data : undefined;
    } catch (error) {
      if (hasCode(error, "unavailable")) return undefined;
      throw error;
    }
  }

  async function askOllama(): Promise<LocalServer> {
    const url = ollamaUrl(settings).replace(/\/(v1\/?)?$/, "");
    const tags = await ask(`${url}/api/tags`, OllamaTags);
    // A cloud model is listed like any other, but text sent to it leaves the machine.
    const names = tags?.models
      .filter(({ remote_host, details }) => !remote_host && !EMBEDS.test(details.family))
      .toSorted((a, b) => b.size - a.size)
      .map(({ name }) => name);
    const flagsFor = (name: string): string[] =>
      settings.baseUrl ? ["--base-url", `${url}/v1`, "--model", name] : ["--model", `ollama:${name}`];
    return describe("Ollama", url, names, flagsFor);
  }

  async function askLmStudio(): Promise<LocalServer> {
    const url = serviceUrl(settings.env, "lm-studio", "http://127.0.0.1:1234").replace(/\/v1$/, "");
    const names = (await ask(`${url}/v1/models`, ModelList))?.data.map(({ id }) => id);
    return describe("LM Studio", url, names, (name) => ["--base-url", `${url}/v1`, "--model", name]);
  }

  return Promise.all([askOllama(), askLmStudio()]);
}

function ollamaUrl({ env }: Settings): string {
  return env.OLLAMA_HOST ?? "http://127.0.0.1:11434";
}

function describe(
  server: LocalServer["name"],
  url: string,
  names: string[] | undefined,
  flagsFor: (name: string) => string[],
): LocalServer {
  const usable = (names ?? []).filter((name) => PLAIN_NAME.test(name) && !EMBEDS.test(name)).slice(0, MAX_MODELS);
  const models = usable.map((name) => ({ name, flags: flagsFor(name) }));
  return { name: server, url, isRunning: names !== undefined, models };
}
