import { hasCode } from "../../common/errors.js";
import type { Document } from "../../state/document.js";
import { isWeb } from "../../text/url.js";
import { doiOf, encodeDoi } from "../../text/url-variants.js";
import { isIntranet } from "../fetch/addresses.js";
import { optional } from "./api.js";
import { paperAt } from "./paper.js";
import { fromCrossref, fromDataCite } from "./registries.js";
import type { SiteAccess, SiteDocument, SiteReader } from "./site-reader.js";

export const doi: SiteReader = async (address, access) => {
  const name = doiOf(address);
  if (!name) return undefined;
  const work = await fromCrossref(name, access).catch((error: unknown) => {
    if (!hasCode(error, "not-found")) throw error;
    return fromDataCite(name, access);
  });
  const landing = URL.parse(work.landing ?? "");
  const page = access.page(isWeb(landing) ? landing : address);
  const found = await paperAt(`https://doi.org/${encodeDoi(name)}`, work, await optional(page, access), access);
  // With no text from anywhere, the reason is whatever kept us from the publisher's page.
  return found ?? page;
};

/** Asks Crossref about a paper that was reached by another way than its DOI, as most are. */
export async function withRetraction({ url, document }: SiteDocument, access: SiteAccess): Promise<Document> {
  const { doi: name, retracted, kind = "article" } = document.metadata;
  const isPaper = kind !== "software" && kind !== "standard";
  // What someone reads on their own machine or network is not Crossref's business.
  if (!name || !isPaper || retracted !== undefined || isIntranet(new URL(url))) return document;
  try {
    const { publication, notices = [] } = await fromCrossref(name, access);
    // Left unset rather than false, so that a page which never changes is asked about again when it expires.
    const metadata = { ...document.metadata, retracted: publication.retracted || undefined };
    return { ...document, metadata, warnings: [...notices, ...document.warnings] };
  } catch (error) {
    access.signal?.throwIfAborted();
    if (hasCode(error, "not-found")) return document;
    return { ...document, warnings: [...document.warnings, "Crossref could not be asked whether it is retracted."] };
  }
}
