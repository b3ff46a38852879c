import { randomUUID } from "node:crypto";
import { z } from "zod";
import { withRunOptions } from "../config/run-options.js";
import { DEFAULT_CHARACTERS } from "../documents/excerpt.js";
import type { Setup } from "../graph/runtime/services.js";
import { standaloneContext } from "../graph/runtime/standalone-context.js";
import { toSource } from "../nodes/fetch/read-candidate.js";
import { readRound } from "../nodes/fetch/read-round.js";
import { findHits, toCandidate } from "../nodes/shared/find-candidates.js";
import type { NodeContext } from "../nodes/shared/node-context.js";
import { createSourceRater } from "../nodes/shared/source-rater.js";
import { allocateText } from "../retrieval/allocate-text.js";
import { Hit } from "../state/document.js";
import { Skipped, Source, Usage } from "../state/result.js";
import { shorten } from "../text/format.js";
import type { RankedHit } from "../tools/search/rank.js";
import { Summary, summarise } from "./summarise.js";

const domains = z.array(z.string().max(300)).max(100).optional();

/** The run options that narrow a search, in types that any JSON Schema reader takes. They are checked when applied. */
export const Filters = z.object({
  since: z.string().max(10).optional().describe("Leave out pages known to be older: 2025, 2025-06 or 2025-06-30"),
  allowDomain: domains.describe("Use only these domains and their subdomains"),
  blockDomain: domains.describe("Never use these domains"),
  language: z.string().max(40).optional().describe("The language to search and write in"),
});

export const SearchRequest = z.strictObject({
  queries: z.array(z.string().trim().min(1).max(500)).min(1).max(5).describe("One to five queries, searched together"),
  maxSources: z.int().min(0).max(20).optional().describe("How many pages to read (5); 0 for snippets only"),
  maxCharacters: z.int().min(1000).max(60_000).optional().describe("The most text from all results together (12000)"),
  summarize: z.boolean().optional().describe("Also have the server's model write a short cited summary"),
  ...Filters.shape,
});
export type SearchRequest = z.infer<typeof SearchRequest>;

const FoundSource = Source.extend({
  relevance: z.number().describe("From 0 to 1, against the best source"),
  text: z.string(),
  isCut: z.boolean().describe("Whether the text is only the best passages"),
});
const Snippet = Hit.pick({ url: true, title: true, snippet: true, publication: true });

export const SearchResult = z.object({
  sources: z.array(FoundSource).describe("The pages that were read, most relevant first"),
  snippets: z.array(Snippet).describe("Further results, which were not read"),
  skipped: z.array(Skipped),
  summary: Summary.nullable(),
  warnings: z.array(z.string()),
  usage: Usage,
});
export type SearchResult = z.infer<typeof SearchResult>;

const DEFAULT_SOURCES = 5;
/** With a summary after it, a call still ends within the minute that most clients wait. */
const SEARCH_SECONDS = 30;
const MIN_CHARACTERS_PER_SOURCE = 700;
const SNIPPETS_SHARE = 0.2;
const WITHOUT_MODEL = { compare: false, images: false, rerank: false };

/** Searches, reads the best results, and fits their best passages and the other results' snippets into one budget. */
export async function searchSources(setup: Setup, request: SearchRequest, signal?: AbortSignal): Promise<SearchResult> {
  const { queries, maxSources = DEFAULT_SOURCES, maxCharacters = DEFAULT_CHARACTERS } = request;
  const settings = withRunOptions(setup.settings, Filters.parse(request));
  const runInfo = { question: queries.join("; "), runId: randomUUID(), signal };
  const maxTime = Math.min(settings.maxTime ?? SEARCH_SECONDS, SEARCH_SECONDS);
  const searching = { ...setup, withoutModel: true, settings: { ...settings, ...WITHOUT_MODEL, maxTime } };
  const { context, log } = await standaloneContext(searching, { ...runInfo, node: "search" });

  const affordable = Math.floor(maxCharacters / MIN_CHARACTERS_PER_SOURCE);
  const wanted = Math.min(maxSources, affordable, settings.ceiling.maxSources ?? maxSources);
  const hits = await findHits(queries, { question: runInfo.question, limit: Math.max(10, wanted * 2) }, context);
  const { pages, met } = await readBest(hits, wanted, context);

  const unread = hits.filter(({ url }) => !met.has(url));
  const { snippets, size } = snippetsWithin(unread, maxCharacters * (pages.length > 0 ? SNIPPETS_SHARE : 1));
  const labels = pages.reduce((sum, { source }) => sum + labelSize(source), 0);
  const problems = log.skipped.reduce((sum, { url, reason }) => sum + url.length + reason.length + 10, 0);
  const room = Math.max(maxCharacters - size - labels - Math.min(problems, maxCharacters / 10), maxCharacters / 2);
  const allocations = await allocateText(pages, queries, room, context.ranker);
  const sources = allocations.map(({ item, ...share }, i) => ({
    ...item.source,
    ...share,
    id: i + 1,
  }));

  const wantsSummary = request.summarize && sources.length > 0;
  const { summary = null, warnings = [] } = wantsSummary
    ? await summarise(sources, { ...setup, settings }, runInfo)
    : {};
  const usage = await context.store.journal.usage(context.runId);
  return { sources, snippets, skipped: log.skipped, summary, warnings: [...new Set(log.warnings), ...warnings], usage };
}

/** What goes with a source's text: its address and title, and a header and fence around them. */
function labelSize({ url, title }: Source): number {
  return url.length + Math.min(title.length, 200) + 130;
}

interface PagesRead {
  pages: { source: Source; markdown: string }[];
  /** The addresses of those pages and of their copies. */
  met: Set<string>;
}

async function readBest(hits: RankedHit[], wanted: number, context: NodeContext): Promise<PagesRead> {
  const candidates = await Promise.all(hits.map((hit) => toCandidate(hit, context)));
  const { fresh } = await readRound(candidates, wanted, [], context);
  const rate = await createSourceRater(context, false);
  const pages = fresh
    .flatMap((finds) => finds.slice(0, 1))
    .map(async ({ candidate, url, accessedAt, hash }) => {
      const document = await context.store.documents.get(hash);
      return { source: toSource(0, { url, accessedAt, document }, candidate, rate), markdown: document.markdown };
    });
  return { pages: await Promise.all(pages), met: new Set(fresh.flat().map(({ candidate }) => candidate.url)) };
}

function snippetsWithin(hits: Hit[], room: number): { snippets: SearchResult["snippets"]; size: number } {
  const snippets: SearchResult["snippets"] = [];
  let size = 0;
  for (const { url, title, snippet, publication } of hits) {
    const shown = { url, title: shorten(title, 120), snippet: shorten(snippet, 220), publication };
    const cost = url.length + shown.title.length + shown.snippet.length;
    if (size + cost > room) continue;
    snippets.push(shown);
    size += cost;
  }
  return { snippets, size };
}
