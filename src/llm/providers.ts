/** What is peculiar to one hosted service that speaks OpenAI's protocol. */
export interface Provider {
  baseUrl: string;
  /** The variable in which its key is usually kept. */
  keyVariable: string;
  /** The strong and the fast model, when the user names none. */
  defaults?: { model: string; fastModel: string };
  /** Fields that only this server understands. */
  extras?: Record<string, unknown>;
}

export const OPENAI_URL = "https://api.openai.com/v1";
export const OPENAI_DEFAULTS = { model: "gpt-6.1-sol", fastModel: "gpt-6-luna" };

/** By the name that LangChain gives each. */
export const PROVIDERS = {
  openai: { baseUrl: OPENAI_URL, keyVariable: "OPENAI_API_KEY", defaults: OPENAI_DEFAULTS },
  openrouter: {
    baseUrl: "https://openrouter.ai/api/v1",
    keyVariable: "OPENROUTER_API_KEY",
    defaults: { model: "openai/gpt-6.1-sol", fastModel: "openai/gpt-6-luna" },
    extras: { provider: { require_parameters: true }, plugins: [{ id: "context-compression", enabled: false }] },
  },
  anthropic: {
    baseUrl: "https://api.anthropic.com/v1",
    keyVariable: "ANTHROPIC_API_KEY",
    defaults: { model: "claude-sonnet-5-5", fastModel: "claude-haiku-5-5" },
  },
  "google-genai": {
    baseUrl: "https://generativelanguage.googleapis.com/v1beta/openai",
    keyVariable: "GEMINI_API_KEY",
    defaults: { model: "gemini-3.8-flash", fastModel: "gemini-3.8-flash" },
  },
  cerebras: { baseUrl: "https://api.cerebras.ai/v1", keyVariable: "CEREBRAS_API_KEY" },
  deepseek: { baseUrl: "https://api.deepseek.com/v1", keyVariable: "DEEPSEEK_API_KEY" },
  fireworks: { baseUrl: "https://api.fireworks.ai/inference/v1", keyVariable: "FIREWORKS_API_KEY" },
  groq: { baseUrl: "https://api.groq.com/openai/v1", keyVariable: "GROQ_API_KEY" },
  mistralai: { baseUrl: "https://api.mistral.ai/v1", keyVariable: "MISTRAL_API_KEY" },
  together: { baseUrl: "https://api.together.xyz/v1", keyVariable: "TOGETHER_AI_API_KEY" },
  xai: { baseUrl: "https://api.x.ai/v1", keyVariable: "XAI_API_KEY" },
} satisfies Record<string, Provider>;

/** For a model that neither its server nor the price table describes. */
export const HOSTED_DEFAULTS = { window: 32_000, concurrency: 24 };
/** Servers are seldom started with a smaller window. */
export const UNKNOWN_SERVER = { window: 8192, concurrency: 8 };

/** The hosted service at an address, if we know it. */
export function providerAt(baseUrl: string): Provider | undefined {
  const { hostname } = new URL(baseUrl);
  return Object.values(PROVIDERS).find((provider) => new URL(provider.baseUrl).hostname === hostname);
}
