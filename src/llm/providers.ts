/** What is peculiar to one kind of OpenAI-compatible server. */
export interface Provider {
  /** The variable in which its key is usually kept, besides OPENAI_API_KEY. */
  keyVariable?: string;
  /** The strong and the fast model, when the user names none. */
  defaults?: { model: string; fastModel: string };
  /** The context window to assume for a model that the price table does not know. */
  window: number;
  /** How many calls to make at once, unless the user says. */
  concurrency: number;
  /** A hosted service refuses a prompt that is too long; a local server may cut it silently. */
  hosted: boolean;
  /** Fields that only this server understands. */
  extras?: Record<string, unknown>;
}

export const OPENAI_URL = "https://api.openai.com/v1";
export const OPENAI_DEFAULTS = { model: "gpt-6.1-sol", fastModel: "gpt-6-luna" };

const HOSTED: Record<string, Omit<Provider, "window" | "concurrency" | "hosted">> = {
  "api.openai.com": { defaults: OPENAI_DEFAULTS },
  "openrouter.ai": {
    keyVariable: "OPENROUTER_API_KEY",
    defaults: { model: "openai/gpt-6.1-sol", fastModel: "openai/gpt-6-luna" },
    extras: { provider: { require_parameters: true }, plugins: [{ id: "context-compression", enabled: false }] },
  },
  "api.anthropic.com": {
    keyVariable: "ANTHROPIC_API_KEY",
    defaults: { model: "claude-sonnet-5-5", fastModel: "claude-haiku-5-5" },
  },
  "generativelanguage.googleapis.com": {
    keyVariable: "GEMINI_API_KEY",
    defaults: { model: "gemini-3.8-flash", fastModel: "gemini-3.8-flash" },
  },
};

/** Servers are seldom started with a smaller window. */
export const UNKNOWN_SERVER = { window: 8192, concurrency: 8 };

const OLLAMA_PORT = "11434";

export function providerAt(baseUrl: string): Provider {
  const { hostname, port } = new URL(baseUrl);
  const known = Object.hasOwn(HOSTED, hostname) ? HOSTED[hostname] : undefined;
  if (known) return { ...known, window: 32_000, concurrency: 24, hosted: true };
  // Ollama's defaults on most machines. It answers one call at a time, and a long line would run into the timeout.
  if (port === OLLAMA_PORT) return { window: 4096, concurrency: 2, hosted: false };
  return { ...UNKNOWN_SERVER, hosted: false };
}

/** OpenAI's reasoning models, under their own names: behind a router they have a vendor prefix. */
const OPENAI_REASONER = /^(o\d|gpt-([5-9]|\d\d)(?!\d))/;

export function isReasoner(model: string): boolean {
  return OPENAI_REASONER.test(model.replace(/^openai\//, "")) || /(^|\/)gemini-|gpt-oss/.test(model);
}

/** The names for the output limit, in the order in which to try them. */
export function limitFields(model: string): string[] {
  // Ollama ignores the newer name without a word, so the older one goes first wherever it may work.
  return OPENAI_REASONER.test(model)
    ? ["max_completion_tokens", "max_tokens"]
    : ["max_tokens", "max_completion_tokens"];
}

/** Fields that improve replies but that a server may refuse. */
export function tuningFields(model: string): Record<string, unknown> {
  if (isReasoner(model)) return { reasoning_effort: "low" };
  return /(^|\/)claude-/.test(model) ? {} : { temperature: 0.2 };
}
