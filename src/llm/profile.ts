import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import type { ServerFacts } from "./inspect-server.js";
import type { ModelProfile } from "./model.js";
import { pricingOf } from "./prices.js";
import { HOSTED_DEFAULTS, UNKNOWN_SERVER } from "./providers.js";
import { isThinker, THINKING_TOKENS } from "./thinking.js";
import { MIN_WINDOW } from "./tokens.js";

/** A local model sends nothing while it loads and reads the prompt, which takes minutes without a GPU. */
const LOCAL_TIMEOUT_SECONDS = 900;

interface Known {
  name: string;
  place: string;
  price: Settings["price"];
  baseUrl?: string;
  hosted: boolean;
  server: ServerFacts;
}

/** Weighs what is said of a model: by the user, then by its server, then by the price table, then by our defaults. */
export function profileOf({ name, place, price, baseUrl, hosted, server }: Known, settings: Settings): ModelProfile {
  // The table would take a local "deepseek-r1:8b" for the hosted model of that name.
  const pricing = pricingOf(name, price ?? (server.isLocal ? [0, 0] : undefined), baseUrl);
  const window = settings.context ?? server.window ?? (server.isLocal ? undefined : pricing.window);
  if (window !== undefined && window < MIN_WINDOW) {
    const problem = `${place} gives ${name} a context window of ${window} tokens a call, which is too small.`;
    throw new SourceboundError("usage", `${problem} Start the server with 8192 or more for each slot.`);
  }
  const defaults = hosted ? HOSTED_DEFAULTS : UNKNOWN_SERVER;
  const isSlow = server.isLocal && !settings.chosen.has("modelTimeout");
  return {
    name,
    place,
    window: window ?? defaults.window,
    windowIsGuess: window === undefined,
    concurrency: settings.concurrency ?? server.slots ?? defaults.concurrency,
    timeoutMs: (isSlow ? LOCAL_TIMEOUT_SECONDS : settings.modelTimeout) * 1000,
    thinkingTokens: (server.thinks ?? isThinker(name)) ? THINKING_TOKENS : 0,
    hosted,
    mayTruncate: !hosted && server.window === undefined,
    charge: pricing.charge,
  };
}
