import { z } from "zod";
import {
  count,
  day,
  dollars,
  domain,
  duration,
  identifier,
  listOf,
  name,
  price,
  toggle,
  webAddress,
} from "./fields.js";
import { SearchEndpoint } from "./search-endpoint.js";

export type Group = "Sources" | "Model" | "Caps" | "Network" | "Report" | "Storage" | "Workspace";

/** How each setting shows as a flag. One without an entry can be set only in the file, the environment or code. */
export const flags = z.registry<{ group: Group; value?: string }>();

function flag<T extends z.ZodType>(group: Group, value: string | undefined, schema: T, description: string): T {
  const described = schema.describe(description);
  flags.add<z.ZodType>(described, { group, value });
  return described;
}

export const Effort = z.enum(["quick", "standard", "deep"], { error: "quick, standard or deep" });
export type Effort = z.infer<typeof Effort>;

const domains = listOf(domain).default([]);
const off = toggle.default(false);
const rounds = count(1, 100);
const sources = count(1, 5000);
const tokens = count(1, 1e9);
const header = name.regex(/^[\w-]+: *[!-~][ -~]*$/, { error: 'a header such as "X-Team: research"' });
export const MAX_ATTACHMENTS = 20;
const attachmentIds = listOf(identifier).refine((ids) => ids.length <= MAX_ATTACHMENTS, {
  error: `at most ${MAX_ATTACHMENTS} files`,
});

/** What any caller may choose for one run. */
export const RunOptions = z.strictObject({
  url: flag("Sources", "URL", listOf(webAddress).default([]), "Read this page"),
  allowDomain: flag("Sources", "DOMAIN", domains, "Read only this domain and its subdomains"),
  blockDomain: flag("Sources", "DOMAIN", domains, "Never read this domain"),
  raiseDomain: flag("Sources", "DOMAIN", domains, "Rate this domain higher"),
  lowerDomain: flag("Sources", "DOMAIN", domains, "Rate this domain lower"),
  since: flag("Sources", "DATE", day.optional(), "Leave out pages known to be older"),
  follow: flag("Sources", "RUN", identifier.optional(), "Follow up on this run: ask more, or change its report"),
  attachments: attachmentIds.default([]).describe("The ids of files that were uploaded to the server"),
  filesOnly: toggle.optional().describe("Search no web; the default with attachments"),
  notebook: flag("Sources", "NAME", identifier.optional(), "Recall from this notebook and add to it"),
  rerank: flag("Model", undefined, off, "Let the model reorder search results"),
  images: flag("Model", undefined, off, "Let a vision model describe charts and figures"),
  effort: flag("Caps", "LEVEL", Effort.default("standard"), "How deep to go: quick, standard or deep"),
  budget: flag("Caps", "USD", dollars.default(1), "The most a run may cost, in dollars"),
  maxTokens: flag("Caps", "N", tokens.default(500_000), "The most tokens a run may use"),
  maxTime: flag("Caps", "TIME", duration.optional(), "The time a run aims to end within: seconds, or 5m, 2h"),
  depth: flag("Caps", "N", rounds.default(3), "The most rounds of searching"),
  maxSources: flag("Caps", "N", sources.default(30), "The most sources to use"),
  language: flag("Report", "LANGUAGE", name.max(40).optional(), "Write in this language, not the question's"),
  words: flag("Report", "N", count(20, 20_000).optional(), "The length of the report"),
  strict: flag("Report", undefined, off, "Remove doubtful claims instead of marking them"),
  compare: flag("Report", undefined, off, "Also check the model's answer from memory"),
  review: flag("Report", undefined, off, "Pause for approval of the plan"),
  reviewSources: flag("Report", undefined, off, "Pause for approval of each round's sources"),
});
export type RunOptions = z.infer<typeof RunOptions>;

/** A search would carry words from the files to a service, so someone who attaches any has to ask for one. */
export function isFilesOnly({ filesOnly, attachments }: Pick<RunOptions, "filesOnly" | "attachments">): boolean {
  return filesOnly ?? attachments.length > 0;
}

export const Ceilings = z
  .strictObject({ budget: dollars, maxTokens: tokens, maxTime: duration, depth: rounds, maxSources: sources })
  .partial();
export type Ceilings = z.infer<typeof Ceilings>;

/** What only the person who starts the process may choose. */
const OperatorSettings = z.strictObject({
  docs: flag("Sources", "DIR", listOf(name).default([]), "Search this folder; alone, it keeps off the web"),
  search: flag("Sources", "NAME", listOf(name).default([]), "Search with this provider"),
  acceptSemanticScholarTerms: off.describe("You accept the licence of the Semantic Scholar API"),
  endpoint: z.record(identifier, SearchEndpoint).default({}).describe("Your own JSON search services, by name"),
  model: flag("Model", "NAME", name.optional(), 'The model that plans and writes: NAME, PROVIDER:NAME or "none"'),
  fastModel: flag("Model", "NAME", name.optional(), "The model that takes notes and checks claims"),
  visionModel: flag("Model", "NAME", name.optional(), "The model that reads scanned pages and images"),
  models: listOf(name).default([]).describe("Other models that a caller of the graph may choose, as in Studio"),
  embeddings: flag("Model", "NAME", name.optional(), 'Rank by meaning: "local", "none", a model or a folder'),
  checker: flag("Model", "NAME", name.optional(), 'Check claims on this machine: "local", "none", a model or a folder'),
  baseUrl: flag("Model", "URL", webAddress.optional(), "An OpenAI-compatible endpoint"),
  apiKey: name.optional().describe("The endpoint's key"),
  modelHeader: flag("Model", "HEADER", listOf(header).default([]), 'Also send the endpoint this "Name: value"'),
  price: flag("Model", "IN,OUT", price.optional(), "Dollars per million tokens"),
  fastPrice: flag("Model", "IN,OUT", price.optional(), "The same for the fast model, where it differs"),
  context: flag("Model", "TOKENS", count(2000, 1e8).optional(), "The model's context window"),
  concurrency: flag("Model", "N", count(1, 64).optional(), "The most model calls at once (24 hosted, else its slots)"),
  modelTimeout: flag("Model", "TIME", duration.default(180), "The longest that a model may stay silent"),
  ceiling: Ceilings.default({}).describe("The highest caps that a caller may ask for"),
  allowPrivate: flag("Network", undefined, off, "Read pages at private and loopback addresses"),
  hostDelay: flag("Network", "MS", count(0, 600_000).default(1000), "The pause between requests to one host"),
  fetchTimeout: flag("Network", "TIME", duration.default(20), "The longest wait for one page"),
  proxy: flag("Network", "URL", listOf(webAddress).default([]), "Try this proxy after a direct fetch fails"),
  proxyPdfs: flag("Network", undefined, off, "Fetch PDFs through those proxies too"),
  render: flag("Network", undefined, off, "Render pages that need JavaScript in Chromium"),
  browser: name.optional().describe("The path of Chromium, where it is not on PATH"),
  contact: flag("Network", "EMAIL|URL", name.optional(), "How site owners can reach you; joins the User-Agent"),
  workspace: flag("Workspace", "DIR", name.optional(), "Let an agent list, read, search and download into this folder"),
  workspaceWrite: flag("Workspace", undefined, off, "Also let it write and delete there"),
  workspaceMaxFile: flag("Workspace", "MB", count(1, 50).default(20), "The largest file that it may read or store"),
  home: flag("Storage", "DIR", name.optional(), "Where runs and caches are kept (~/.sourcebound)"),
  cacheTime: flag("Storage", "TIME", duration.default(86_400), "How long pages and searches stay fresh"),
  trust: listOf(name).default([]).describe("Folders whose own settings may send your keys and text elsewhere"),
  databaseUrl: name.optional().describe('A PostgreSQL database to use instead of SQLite, or "none"'),
});

export const SettingsSchema = z.strictObject({ ...OperatorSettings.shape, ...RunOptions.shape });

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Settings extends z.infer<typeof SettingsSchema> {
  home: string;
  /** Where services find their keys and addresses. Never stored. */
  env: Environment;
  /** The settings that someone chose, as opposed to defaults. */
  chosen: ReadonlySet<string>;
  /** The file behind each setting or variable that came from a working folder which the user has not trusted. */
  untrusted: ReadonlyMap<string, string>;
}

/** A service's address: `SOURCEBOUND_<SERVICE>_URL` for a mirror or a test, else the usual one. */
export function serviceUrl(env: Environment, service: string, usual: string): string {
  const variable = `SOURCEBOUND_${service.toUpperCase().replaceAll("-", "_")}_URL`;
  return (env[variable] || usual).replace(/\/+$/, "");
}
