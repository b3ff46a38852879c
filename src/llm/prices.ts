import { calcPrice, type PriceOptions } from "@pydantic/genai-prices";
import type { Charge } from "../state/budget.js";
import type { TokenUsage } from "./model.js";

export interface Pricing {
  /** The context window, where the table knows the model. */
  window?: number;
  charge(usage: TokenUsage): Charge;
}

const PROBE = { input_tokens: 1, output_tokens: 1 };

/** What a model costs: by the provider's own report, else the user's `price`, else the bundled table. */
export function pricingOf(model: string, price: [number, number] | undefined, baseUrl?: string): Pricing {
  // A proxy's address is unknown to the table, but the names of its models are not.
  const lookups: PriceOptions[] = baseUrl ? [{ providerApiUrl: baseUrl }, {}] : [{}];
  const lookup = lookups.find((options) => calcPrice(PROBE, model, options));

  function dollars({
    inputTokens,
    outputTokens,
    cacheReadTokens = 0,
    cacheWriteTokens = 0,
  }: TokenUsage): number | null {
    if (price) return (inputTokens * price[0] + outputTokens * price[1]) / 1e6;
    const cached = cacheReadTokens + cacheWriteTokens <= inputTokens;
    const details = cached ? { cache_read_tokens: cacheReadTokens, cache_write_tokens: cacheWriteTokens } : {};
    const usage = { input_tokens: inputTokens, output_tokens: outputTokens, ...details };
    return (lookup && calcPrice(usage, model, lookup)?.total_price) ?? null;
  }

  return {
    window: lookup && calcPrice(PROBE, model, lookup)?.model.context_window,
    charge: (usage) => ({
      // A gateway that does not know the price reports zero.
      usd: usage.usd || (dollars(usage) ?? usage.usd ?? null),
      inputTokens: usage.inputTokens,
      outputTokens: usage.outputTokens,
    }),
  };
}
