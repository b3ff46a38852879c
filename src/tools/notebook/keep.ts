// A run's findings in the form in which a notebook keeps them.
import type { Document } from "../../state/document.js";
import { KeptClaim, KeptPage } from "../../state/notebook.js";
import type { Claim, Source } from "../../state/result.js";

const MOST_LINKS = 5000;

/** Undefined for a source whose address could not be looked up again. */
export function keptPage(source: Source, { format, markdown, links }: Document): KeptPage | undefined {
  const kept = links.slice(0, MOST_LINKS).map(({ url, text }) => ({ url: keptUrl(url), text }));
  return KeptPage.safeParse({ ...source, url: keptUrl(source.url), format, markdown, links: kept }).data;
}

/** A source's number means nothing outside its run, so evidence names its address instead. */
export function keptClaims(claims: Claim[], sources: Source[]): KeptClaim[] {
  const urls = new Map(sources.map(({ id, url }) => [id, keptUrl(url)]));
  return claims.map((claim) => {
    const evidence = claim.evidence.map(({ sourceId, quote }) => ({ url: urls.get(sourceId) ?? "", quote }));
    return KeptClaim.parse({ ...claim, evidence });
  });
}

/** A notebook is made to be handed on, and a password must not go with it. */
export function keptUrl(address: string): string {
  const url = URL.parse(address);
  if (!url?.username && !url?.password) return address;
  return Object.assign(url, { username: "", password: "" }).href;
}
