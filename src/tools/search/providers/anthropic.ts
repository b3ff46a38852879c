import { z } from "zod";
import { costOf, defineModelSearch, instructionsFor, MAX_OUTPUT_TOKENS } from "../define-model-search.js";
import { optionalText, resultsOf } from "../define-provider.js";
import type { Diagnosis } from "../failure.js";

const MODEL = "claude-haiku-5-5";
const MAX_INPUT_TOKENS = 100_000;
/** Input is at the price of a cache write, which is the dearest. */
const PRICES = { search: 0.01, input: 0.125, output: 0.5 };
/** For a prompt of more than `MAX_INPUT_TOKENS`. */
const LONG_PRICES = { search: 0.01, input: 0.625, output: 2.5 };
const OUT_OF_CREDIT = /credit balance|enforced_spend_limit_reached|usage limits/i;

// `page_age` is left out: it tells when a page last changed, not when it was published.
const Result = z.object({ url: z.string(), title: optionalText });
const Outcome = z.union([resultsOf(Result), z.object({ error_code: z.string() })]);
const Block = z.object({ type: z.string(), content: z.unknown().optional() });
const count = z.number().min(0);
const Usage = z.object({
  input_tokens: count,
  cache_creation_input_tokens: count.catch(0),
  cache_read_input_tokens: count.catch(0),
  output_tokens: count,
  server_tool_use: z.object({ web_search_requests: count }).nullish(),
});
const Reply = z.object({ content: z.array(Block), usage: Usage.optional().catch(undefined) });

function outcomesOf({ content }: z.infer<typeof Reply>): z.infer<typeof Outcome>[] {
  return content.flatMap((block) => {
    const outcome = block.type === "web_search_tool_result" ? Outcome.safeParse(block.content).data : undefined;
    return outcome ? [outcome] : [];
  });
}

function billOf(usage: z.infer<typeof Usage>, searches: number): number {
  const input = usage.input_tokens + usage.cache_creation_input_tokens + usage.cache_read_input_tokens;
  const used = { searches: usage.server_tool_use?.web_search_requests ?? searches, input, output: usage.output_tokens };
  return costOf(input > MAX_INPUT_TOKENS ? LONG_PRICES : PRICES, used);
}

/** A search that failed comes inside a 200. */
function failedSearch(json: unknown): Diagnosis | undefined {
  const reply = Reply.safeParse(json).data;
  const [first] = reply ? outcomesOf(reply) : [];
  if (!first || Array.isArray(first)) return undefined;
  if (first.error_code === "too_many_requests") return { code: "rate-limit" };
  return { code: "unavailable", message: `Anthropic's web search failed (${first.error_code.slice(0, 40)}).` };
}

export const anthropic = defineModelSearch({
  name: "anthropic",
  label: "Anthropic's web search",
  address: "https://api.anthropic.com/v1",
  keyVariable: "ANTHROPIC_API_KEY",
  addressVariables: ["ANTHROPIC_BASE_URL", "ANTHROPIC_API_URL"],
  prices: PRICES,
  maxInputTokens: MAX_INPUT_TOKENS,
  request(query, { base, key }) {
    const { text, allowDomain, blockDomain } = query;
    // It takes one list or the other.
    const blocked = blockDomain.length > 0 && { blocked_domains: blockDomain };
    const domains = allowDomain.length > 0 ? { allowed_domains: allowDomain } : blocked;
    return {
      url: `${base}/messages`,
      headers: { "x-api-key": key, "anthropic-version": "2023-06-01" },
      // The tool is not forced, which a model that thinks by default may refuse.
      json: {
        model: MODEL,
        max_tokens: MAX_OUTPUT_TOKENS,
        system: instructionsFor(query),
        messages: [{ role: "user", content: text }],
        // Later versions of the tool run code to filter the results, which we want whole.
        tools: [{ type: "web_search_20250305", name: "web_search", max_uses: 1, ...domains }],
      },
    };
  },
  diagnose: ({ status, text, json }) =>
    status >= 400 && OUT_OF_CREDIT.test(text) ? { code: "credit" } : failedSearch(json),
  parse({ json }) {
    const reply = Reply.parse(json);
    const lists = outcomesOf(reply).filter((outcome) => Array.isArray(outcome));
    return { found: lists.flat(), usd: reply.usage && billOf(reply.usage, lists.length) };
  },
});
