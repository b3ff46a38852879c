import { z } from "zod";
import { parseRetryAfter } from "../../../common/retry.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";
import type { RawHit } from "../provider.js";

const Location = z
  .object({
    landing_page_url: optionalText,
    pdf_url: optionalText,
    source: z.object({ display_name: optionalText }).nullish(),
  })
  .nullish();
const Work = z.object({
  id: z.string(),
  doi: optionalText,
  title: optionalText,
  type: optionalText,
  publication_date: optionalText,
  is_retracted: z.boolean().nullish(),
  authorships: z.array(z.object({ author: z.object({ display_name: optionalText }) })).nullish(),
  primary_location: Location,
  best_oa_location: Location,
  abstract_inverted_index: z.record(z.string(), z.array(z.number())).nullish(),
});
const Reply = z.object({ results: resultsOf(Work) });
const Budget = z.object({ dailyRemainingUsd: z.number() });

const PASSING_LIMIT_MS = 120_000;

function toFound(work: z.infer<typeof Work>): RawHit {
  const words = Object.entries(work.abstract_inverted_index ?? {})
    .flatMap(([word, positions]) => positions.map((position) => ({ word, position })))
    .sort((a, b) => a.position - b.position);
  const open = work.best_oa_location;
  return {
    // An open copy can be read; the publisher's page often cannot.
    url: open?.pdf_url ?? open?.landing_page_url ?? work.doi ?? work.primary_location?.landing_page_url ?? work.id,
    title: work.title,
    snippet: words.map(({ word }) => word).join(" "),
    date: work.publication_date,
    publication: {
      kind: work.type === "preprint" ? "preprint" : "article",
      doi: work.doi?.replace(/^https?:\/\/doi\.org\//, "").toLowerCase(),
      authors: work.authorships?.flatMap(({ author }) => author.display_name ?? []),
      container: work.primary_location?.source?.display_name ?? undefined,
      retracted: work.is_retracted || undefined,
    },
  };
}

export const openAlex = defineProvider({
  name: "openalex",
  label: "OpenAlex",
  address: "https://api.openalex.org",
  keyVariables: ["OPENALEX_API_KEY"],
  keyIsOptional: true,
  // Without a key there is no account to bill.
  usd: (_, { key }) => (key ? 0.001 : 0),
  pace: () => ({ intervalMs: 100 }),
  maxWords: 8,
  needsEveryWord: true,
  request: ({ text, limit, since }, { base, key }) => ({
    url: `${base}/works`,
    headers: { authorization: key ? `Bearer ${key}` : undefined },
    query: {
      search: text,
      per_page: Math.min(limit, 100),
      select: Object.keys(Work.shape).join(","),
      filter: since && `from_publication_date:${since}`,
    },
  }),
  diagnose({ status, json, headers }) {
    if (status !== 429) return undefined;
    const isSpent = (Budget.safeParse(json).data?.dailyRemainingUsd ?? 1) < 0.001;
    const waitMs = parseRetryAfter(headers.get("retry-after")) ?? 0;
    return isSpent || waitMs > PASSING_LIMIT_MS ? { code: "credit" } : undefined;
  },
  parse: ({ json }) => Reply.parse(json).results.map(toFound),
});
