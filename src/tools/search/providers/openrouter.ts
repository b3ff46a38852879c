import { z } from "zod";
import { defineModelSearch, MAX_OUTPUT_TOKENS } from "../define-model-search.js";
import { optionalText } from "../define-provider.js";

const MODEL = "openai/gpt-6-luna";
/** Upper limits: the reply states the real cost. */
const PRICES = { search: 0.01, input: 0.125, output: 0.625 };
/** Each result beyond these is billed by itself. */
const INCLUDED_RESULTS = 10;

const Citation = z.object({ url_citation: z.object({ url: z.string(), title: optionalText, content: optionalText }) });
const Message = z.object({ annotations: z.array(Citation.nullable().catch(null)).nullish() });
const dollars = z.number().min(0);
const Usage = z.object({
  cost: dollars,
  is_byok: z.boolean().catch(false),
  cost_details: z.object({ upstream_inference_cost: dollars }).optional().catch(undefined),
});
const Reply = z.object({
  choices: z.array(z.object({ message: Message })).min(1),
  usage: Usage.optional().catch(undefined),
});
const Failure = z.object({ error: z.object({ code: z.number() }) });

/** With the user's own key for the model, that is billed apart. Undefined when the reply does not tell. */
function billOf({ cost, is_byok, cost_details }: z.infer<typeof Usage>): number | undefined {
  return is_byok ? cost_details && cost + cost_details.upstream_inference_cost : cost;
}

export const openRouter = defineModelSearch({
  name: "openrouter",
  label: "OpenRouter's web search",
  address: "https://openrouter.ai/api/v1",
  keyVariable: "OPENROUTER_API_KEY",
  addressVariables: ["OPENROUTER_BASE_URL"],
  prices: PRICES,
  // Ten excerpts, usually of up to 4,000 characters.
  maxInputTokens: 100_000,
  request: ({ text, limit, allowDomain, blockDomain }, { base, key }) => ({
    url: `${base}/chat/completions`,
    headers: { authorization: `Bearer ${key}` },
    json: {
      model: MODEL,
      messages: [{ role: "user", content: text }],
      max_tokens: MAX_OUTPUT_TOKENS,
      reasoning: { effort: "low" },
      provider: { max_price: { prompt: String(PRICES.input), completion: String(PRICES.output) } },
      // The plugin searches once. A model's native engine, and the newer server tool, may search many times.
      plugins: [
        {
          id: "web",
          engine: "exa",
          max_results: Math.min(limit, INCLUDED_RESULTS),
          search_prompt: "Reply with a Markdown link to each of these results, and nothing else.",
          ...(allowDomain.length > 0 && { include_domains: allowDomain }),
          ...(blockDomain.length > 0 && { exclude_domains: blockDomain }),
        },
      ],
    },
  }),
  diagnose({ status, text, json }) {
    // Too many calls at once on a low balance, which passes.
    if (status === 402 && text.includes("in_flight_budget_exhausted")) return { code: "rate-limit" };
    // A 403 is about this query's words, not the account.
    if (status === 403 && /moderation|flagged/i.test(text)) return { code: "unavailable" };
    const hasFailedLate = status === 200 && Failure.safeParse(json).success;
    return hasFailedLate ? { code: "unavailable" } : undefined;
  },
  parse({ json }) {
    const { choices, usage } = Reply.parse(json);
    const pages = (choices[0]?.message.annotations ?? []).flatMap((citation) => citation?.url_citation ?? []);
    return {
      found: pages.map(({ url, title, content }) => ({ url, title, snippet: content })),
      usd: usage && billOf(usage),
    };
  },
});
