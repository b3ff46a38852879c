import type { Settings } from "../../config/settings.js";
import type { OpenProvider } from "./define-provider.js";
import { anthropic } from "./providers/anthropic.js";
import { arxiv } from "./providers/arxiv.js";
import { BRAVE_KEYS, brave } from "./providers/brave.js";
import { discourse } from "./providers/discourse.js";
import { duckDuckGo } from "./providers/duckduckgo.js";
import { europePmc } from "./providers/europe-pmc.js";
import { exa } from "./providers/exa.js";
import { github } from "./providers/github.js";
import { googleScholar } from "./providers/google-scholar.js";
import { ietf } from "./providers/ietf.js";
import { kagi } from "./providers/kagi.js";
import { openAi } from "./providers/openai.js";
import { openAlex } from "./providers/openalex.js";
import { openRouter } from "./providers/openrouter.js";
import { searxng } from "./providers/searxng.js";
import { semanticScholar } from "./providers/semantic-scholar.js";
import { SERPAPI_KEYS, serpApi } from "./providers/serpapi.js";
import { serper } from "./providers/serper.js";
import { tavily } from "./providers/tavily.js";
import { wikipedia } from "./providers/wikipedia.js";
import { isMedical, isScholarly, suitsPreprints } from "./topics.js";

/** A provider, and when it is used without being named. With none of `usedWith`, `servesModel` and `fits`, it never is. */
export interface CatalogueEntry {
  open: OpenProvider;
  /** Used when one of these variables is set. */
  usedWith?: string[];
  /** Used when no search is set up, and this says that the run's model is the same provider's. */
  servesModel?: (settings: Settings) => boolean;
  /** Used for such questions when nothing is set up. */
  fits?: (question: string) => boolean;
  /** Beside a model provider's search, it is asked only when that gives nothing. */
  isStandby?: boolean;
  /** The one site that all its results are from. */
  site?: string;
  /** The setting by which the user accepts its licence. */
  needsTerms?: "acceptSemanticScholarTerms";
}

const always = (): boolean => true;

/** In order of preference: the cheapest first. */
export const CATALOGUE: Record<string, CatalogueEntry> = {
  searxng: { open: searxng, usedWith: ["SEARXNG_URL", "SOURCEBOUND_SEARXNG_URL"] },
  serper: { open: serper, usedWith: ["SERPER_API_KEY"] },
  brave: { open: brave, usedWith: BRAVE_KEYS },
  exa: { open: exa, usedWith: ["EXA_API_KEY"] },
  tavily: { open: tavily, usedWith: ["TAVILY_API_KEY"] },
  kagi: { open: kagi, usedWith: ["KAGI_API_KEY"] },
  serpapi: { open: serpApi, usedWith: SERPAPI_KEYS },
  openai: openAi,
  anthropic,
  openrouter: openRouter,
  wikipedia: { open: wikipedia, fits: always, isStandby: true, site: "wikipedia.org" },
  duckduckgo: { open: duckDuckGo, fits: always, isStandby: true },
  openalex: { open: openAlex, fits: isScholarly },
  "europe-pmc": { open: europePmc, fits: isMedical, site: "europepmc.org" },
  arxiv: { open: arxiv, fits: suitsPreprints, site: "arxiv.org" },
  "semantic-scholar": { open: semanticScholar, fits: isScholarly, needsTerms: "acceptSemanticScholarTerms" },
  github: { open: github },
  ietf: { open: ietf },
  discourse: { open: discourse },
  "google-scholar": { open: googleScholar },
};

const GOOGLE = "Google Custom Search is closed to new customers and ends on 2027-01-01. Use --search serpapi instead.";

/** Services that people still ask for. */
export const CLOSED = new Map([
  [
    "gemini",
    "Gemini bills each query that its model chooses to run, with no limit, so a budget cannot be kept. Use --search serper for Google's results.",
  ],
  ["google", GOOGLE],
  ["google-cse", GOOGLE],
  ["google-custom-search", GOOGLE],
  ["bing", "Bing Web Search closed in August 2025. Use --search brave or searxng instead."],
  [
    "reddit",
    "Reddit has closed keyless access, and its API ends in March 2027. For a forum, try --search discourse:URL.",
  ],
]);
