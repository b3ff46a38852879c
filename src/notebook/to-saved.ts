// A run's findings in the form in which a notebook keeps them.
import type { Document } from "../state/document.js";
import { SavedClaim, SavedPage } from "../state/notebook.js";
import type { Claim, Source } from "../state/result.js";

const MAX_LINKS = 5000;

/** Undefined for a source whose address could not be looked up again. */
export function toSavedPage(source: Source, { format, markdown, links }: Document): SavedPage | undefined {
  const kept = links.slice(0, MAX_LINKS).map(({ url, text }) => ({ url: toSavedUrl(url), text }));
  return SavedPage.safeParse({ ...source, url: toSavedUrl(source.url), format, markdown, links: kept }).data;
}

/** A source's number means nothing outside its run, so evidence names its address instead. */
export function toSavedClaims(claims: Claim[], sources: Source[]): SavedClaim[] {
  const urls = new Map(sources.map(({ id, url }) => [id, toSavedUrl(url)]));
  return claims.map((claim) => {
    const evidence = claim.evidence.map(({ sourceId, quote }) => ({ url: urls.get(sourceId) ?? "", quote }));
    return SavedClaim.parse({ ...claim, evidence });
  });
}

/** A notebook is made to be handed on, and a password must not go with it. */
export function toSavedUrl(address: string): string {
  const url = URL.parse(address);
  if (!url?.username && !url?.password) return address;
  return Object.assign(url, { username: "", password: "" }).href;
}
