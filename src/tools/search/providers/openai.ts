import { z } from "zod";
import { costOf, defineModelSearch, instructionsFor, MAX_OUTPUT_TOKENS } from "../define-model-search.js";
import { optionalText } from "../define-provider.js";
import type { RawHit } from "../provider.js";

const MODEL = "gpt-6-luna";
/** Input is at the price of a cache write, which is the dearest. */
const PRICES = { search: 0.01, input: 0.125, output: 0.5 };
const MAX_ALLOWED_DOMAINS = 100;
const OUT_OF_CREDIT = /insufficient_quota|credit_balance_exhausted|(?:spend|usage)_limit_exceeded/;

// Live feeds and images are listed too, without an address.
const Pages = z
  .array(z.object({ url: z.string(), title: optionalText, snippet: optionalText }).nullable().catch(null))
  .catch([])
  .transform((pages) => pages.filter((page) => page !== null));
const Item = z.object({
  type: z.string(),
  status: optionalText,
  action: z.object({ sources: Pages }).catch({ sources: [] }),
  results: Pages,
});
const count = z.number().min(0);
const Reply = z.object({
  output: z.array(Item),
  usage: z.object({ input_tokens: count, output_tokens: count }).optional().catch(undefined),
  tool_usage: z
    .object({ web_search: z.object({ num_requests: count }) })
    .optional()
    .catch(undefined),
});

export const openAi = defineModelSearch({
  name: "openai",
  label: "OpenAI's web search",
  address: "https://api.openai.com/v1",
  keyVariable: "OPENAI_API_KEY",
  addressVariables: ["OPENAI_BASE_URL", "OPENAI_API_BASE"],
  prices: PRICES,
  // A search's context is limited to 128,000 tokens, and is read again if the model tries a second search.
  maxInputTokens: 2 * 128_000,
  request: (query, { base, key }) => ({
    url: `${base}/responses`,
    headers: { authorization: `Bearer ${key}` },
    json: {
      model: MODEL,
      instructions: instructionsFor(query),
      input: query.text,
      tools: [
        {
          type: "web_search",
          search_context_size: "low",
          // Without this, the results are those for the United States.
          user_location: { type: "approximate" },
          filters: allowedDomains(query.allowDomain),
        },
      ],
      tool_choice: "required",
      max_tool_calls: 1,
      max_output_tokens: MAX_OUTPUT_TOKENS,
      reasoning: { effort: "low" },
      include: ["web_search_call.action.sources", "web_search_call.results"],
      // A project may default to the priority tier, which costs more.
      service_tier: "default",
      store: false,
    },
  }),
  diagnose({ status, text, json }) {
    if (status === 429 && OUT_OF_CREDIT.test(text)) return { code: "credit" };
    const calls = Reply.safeParse(json).data?.output.filter(isSearch) ?? [];
    if (calls.length === 0 || calls.some((call) => call.status !== "failed")) return undefined;
    return { code: "unavailable", message: "OpenAI's web search failed on its side. Try again later." };
  },
  parse({ json }) {
    const { output, usage, tool_usage } = Reply.parse(json);
    const calls = output.filter(isSearch);
    const pages = calls.flatMap(({ results, action }) => [...results, ...action.sources]);
    // Attempts past `max_tool_calls` are listed too, but not run.
    const searches = tool_usage?.web_search.num_requests ?? Math.min(1, calls.length);
    return {
      found: pages.map(toHit),
      usd: usage && costOf(PRICES, { searches, input: usage.input_tokens, output: usage.output_tokens }),
    };
  },
});

/** A source is a bare address, whose words then stand in for a title. */
function toHit({ url, title, snippet }: z.infer<typeof Pages>[number]): RawHit {
  const address = url.replace(/[?&]utm_source=(openai|chatgpt\.com)$/, "");
  return { url: address, title: title || address.replace(/^https?:\/\//, ""), snippet };
}

function isSearch({ type }: z.infer<typeof Item>): boolean {
  return type === "web_search_call";
}

function allowedDomains(domains: string[]): { allowed_domains: string[] } | undefined {
  return domains.length > 0 && domains.length <= MAX_ALLOWED_DOMAINS ? { allowed_domains: domains } : undefined;
}
