import { messageOf, SourceboundError } from "../../common/errors.js";
import type { Page } from "../../state/document.js";
import type { Pacer } from "../../store/pacer.js";
import { isPermitted } from "../../text/url.js";
import type { Fetched } from "../fetch/page-cache.js";
import { type PageRequest, readPage } from "../fetch/read-page.js";
import { arxiv } from "./arxiv.js";
import { discourse } from "./discourse.js";
import { doi, withRetraction } from "./doi.js";
import { europePmc } from "./europe-pmc.js";
import { github } from "./github.js";
import { packages } from "./packages.js";
import { rfc } from "./rfc.js";
import { semanticScholar } from "./semantic-scholar.js";
import type { SiteAccess, SiteDocument, SiteReader } from "./site-reader.js";
import { wikipedia } from "./wikipedia.js";

/** Asked in this order: an arXiv DOI is arXiv's, and any site at all may be a forum. */
const READERS: Record<string, SiteReader> = {
  Wikipedia: wikipedia,
  arXiv: arxiv,
  "The DOI registry": doi,
  "Semantic Scholar": semanticScholar,
  "Europe PMC": europePmc,
  GitHub: github,
  "The RFC Editor": rfc,
  "deps.dev": packages,
  Discourse: discourse,
};

/** Reads an address through its site's own API where there is a reader for that, and otherwise as a plain page. */
export async function readSource(url: URL, reading: PageRequest & { pacer: Pacer }): Promise<Fetched> {
  const { settings, pacer, signal, visit } = reading;
  const origins = new Set([url.origin]);
  // A reader may want the plain page too, and it is fetched only once.
  let plain: Promise<Fetched> | undefined;
  const readPlain = (): Promise<Fetched> => (plain ??= readPage(url, reading));
  function noted<T extends { origins: string[] }>(fetched: T): T {
    for (const origin of fetched.origins) origins.add(origin);
    return fetched;
  }
  const access: SiteAccess = {
    settings,
    pacer,
    signal,
    page: async (other) =>
      noted(await (other === url ? readPlain() : readPage(other, { settings, visit, signal }))).page,
    download: async (other) => noted(await visit(other, { signal, headers: { accept: "application/json" } })),
  };

  const { found, warning } = await askReaders(url, access);
  const { page, ...validators } = found ? { page: dated(found) } : noted(await readPlain());
  origins.add(new URL(page.url).origin);
  const document = await withRetraction(page, access);
  // A revalidated page brings its earlier warnings with it.
  const warnings = [...new Set([...document.warnings, ...(warning ? [warning] : [])])];
  return { ...validators, page: { ...page, document: { ...document, warnings } }, origins: [...origins] };
}

function dated(found: SiteDocument): Page {
  return { ...found, accessedAt: new Date().toISOString() };
}

async function askReaders(url: URL, access: SiteAccess): Promise<{ found?: SiteDocument; warning?: string }> {
  for (const [name, read] of Object.entries(READERS)) {
    try {
      const found = await read(url, access);
      if (found) return isPermitted(found.url, access.settings) ? { found } : {};
    } catch (error) {
      access.signal?.throwIfAborted();
      if (!(error instanceof SourceboundError)) throw error;
      return { warning: `${name} could not be asked, so the plain page was read. ${messageOf(error)}` };
    }
  }
  return {};
}
