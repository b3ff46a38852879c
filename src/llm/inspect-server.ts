// Self-hosted servers say how large a window they give and how many calls they take, each on a route of its own.
import { z } from "zod";
import { hasCode } from "../common/errors.js";
import { isThisMachine } from "../common/is-this-machine.js";
import { parseJson } from "../common/parse-json.js";
import type { Settings } from "../config/settings.js";
import { isPrivateHost } from "../tools/fetch/addresses.js";
import { callService } from "../tools/fetch/service.js";
import { type Endpoint, routeOf } from "./endpoint.js";

export interface ServerFacts {
  kind?: "Ollama" | "llama.cpp" | "LM Studio" | "vLLM";
  window?: number;
  slots?: number;
  thinks?: boolean;
  /** It runs the model on the user's own hardware, for nothing. */
  isLocal: boolean;
}

const TIMEOUT_MS = 10_000;
/** Holds our prompts well, and an 8B model with it still fits a 12 GB card. Ollama's own default is 4,096. */
export const OLLAMA_WINDOW = 16_384;
const OLLAMA_PORT = "11434";
/** Unless told how many slots to have, llama.cpp has this many, and they share one window. */
const SHARED_SLOTS = 4;
const TOKENS_PER_SHARED_SLOT = 8192;
/** Models whose weights anyone may run, but not the hosted members of their families. */
const OPEN_WEIGHTS =
  /\.gguf$|:[\d.]+b|(^|\/)(qwen|qwq|llama|gemma|phi|smollm|granite|olmo|gpt-oss|deepseek-r1)(?!.*-(max|plus|turbo|flash))/i;

const size = z.int().positive().optional().catch(undefined);

const OllamaShow = z.object({
  model_info: z.record(z.string(), z.unknown()).nullish(),
  details: z.object({}).optional(),
  parameters: z.string().catch(""),
  capabilities: z.array(z.string()).optional(),
  remote_host: z.string().optional(),
});
const LlamaProps = z.object({
  default_generation_settings: z.object({ n_ctx: size }),
  total_slots: size,
  chat_template: z.string().catch(""),
});
const LmStudioModels = z.object({
  models: z.array(
    z.object({
      key: z.string(),
      loaded_instances: z.array(
        z.object({ id: z.string().catch(""), config: z.object({ context_length: size, parallel: size }) }),
      ),
    }),
  ),
});
const ModelList = z.object({
  data: z.array(
    z.object({ id: z.string(), owned_by: z.string().catch(""), max_model_len: size, context_length: size }),
  ),
});

type Facts = Omit<ServerFacts, "isLocal"> & { isRelayed?: boolean };

/** Asks the server about a model. One that does not say, or does not answer, leaves the facts empty. */
export async function inspectServer(
  model: string,
  endpoint: Pick<Endpoint, "baseUrl" | "headers">,
  settings: Settings,
): Promise<ServerFacts> {
  const url = new URL(endpoint.baseUrl);
  async function ask<T>(path: string, shape: z.ZodType<T>, json?: unknown): Promise<T | undefined> {
    // No idle connection is left for a paid call to find closed.
    const headers = { ...endpoint.headers, connection: "close" };
    const call = { name: url.host, url: routeOf(endpoint, path), headers, timeoutMs: TIMEOUT_MS };
    try {
      const { status, text } = await callService({ ...call, json }, settings);
      return status === 200 ? shape.safeParse(parseJson(text)).data : undefined;
    } catch (error) {
      if (hasCode(error, "unavailable")) return undefined;
      throw error;
    }
  }

  const [show, props, lmStudio, list] = await Promise.all([
    ask("/api/show", OllamaShow, { model }),
    ask("/props", LlamaProps),
    ask("/api/v1/models", LmStudioModels),
    ask("models", ModelList),
  ]);
  const { isRelayed, ...facts } =
    (props && fromLlamaCpp(props)) ??
    (show && fromOllama(show)) ??
    (lmStudio && fromLmStudio(lmStudio, model)) ??
    (list && fromList(list, model)) ??
    {};

  // An address on this machine may as well be a gateway to a paid service, so the address alone proves nothing.
  const looksLocal = isThisMachine(url.hostname) && (url.port === OLLAMA_PORT || OPEN_WEIGHTS.test(model));
  return { ...facts, isLocal: !isRelayed && (facts.kind ? isOwnNetwork(url) : looksLocal) };
}

export function isOwnNetwork(url: URL): boolean {
  return isPrivateHost(url) || /^[^.[]+$|\.(local|lan|internal|home\.arpa)$/.test(url.hostname);
}

function fromOllama(show: z.infer<typeof OllamaShow>): Facts | undefined {
  if (!show.model_info && !show.details) return undefined;
  const trained = Object.entries(show.model_info ?? {}).find(([key]) => /^[^.]+\.context_length$/.test(key))?.[1];
  const wanted = Number(/^num_ctx\s+(\d+)/m.exec(show.parameters)?.[1]) || OLLAMA_WINDOW;
  return {
    kind: "Ollama",
    window: Math.min(wanted, size.parse(trained) ?? wanted),
    // It does not say how many calls it takes at once, and its default is one.
    slots: 1,
    thinks: show.capabilities?.includes("thinking"),
    isRelayed: Boolean(show.remote_host),
  };
}

function fromLlamaCpp(props: z.infer<typeof LlamaProps>): Facts {
  const window = props.default_generation_settings.n_ctx;
  const fitting = Math.max(1, Math.floor((window ?? 0) / TOKENS_PER_SHARED_SLOT));
  const slots = props.total_slots === SHARED_SLOTS ? Math.min(SHARED_SLOTS, fitting) : props.total_slots;
  const thinks = /enable_thinking|<think>|reasoning_effort/.test(props.chat_template) || undefined;
  return { kind: "llama.cpp", window, slots, thinks };
}

function fromLmStudio({ models }: z.infer<typeof LmStudioModels>, model: string): Facts {
  const loaded = models.flatMap(({ key, loaded_instances: all }) => all.filter(({ id }) => [id, key].includes(model)));
  return { kind: "LM Studio", window: loaded[0]?.config.context_length, slots: loaded[0]?.config.parallel ?? 1 };
}

function fromList({ data }: z.infer<typeof ModelList>, model: string): Facts {
  const entry = data.find(({ id }) => id === model);
  if (entry?.max_model_len) return { kind: "vLLM", window: entry.max_model_len };
  // LiteLLM lists whatever it relays as OpenAI's.
  return { window: entry?.context_length, isRelayed: entry?.owned_by === "openai" };
}
