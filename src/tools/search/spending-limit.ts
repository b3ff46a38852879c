import { SourceboundError } from "../../common/errors.js";
import { wasUnbilled } from "./failure.js";
import type { Provider } from "./provider.js";

/** The provider, until it has cost about `limitUsd`. This shares a budget out; it is the budget guard that keeps it. */
export function withSpendingLimit(provider: Provider, limitUsd: number): Provider {
  let spent = 0;
  return {
    ...provider,
    async search(query, signal) {
      if (spent >= limitUsd) throw new SourceboundError("budget", `${provider.name} has had its share of the budget.`);
      try {
        const response = await provider.search(query, signal);
        spent += response.usd ?? provider.price(query);
        return response;
      } catch (error) {
        if (!wasUnbilled(error)) spent += provider.price(query);
        throw error;
      }
    },
  };
}
