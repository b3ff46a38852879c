// The two agencies that between them register nearly every DOI.
import { z } from "zod";
import type { Publication } from "../../state/document.js";
import { encodeDoi } from "../../text/url-variants.js";
import { untagged } from "../services/untagged.js";
import { getJson } from "./api.js";
import type { Paper } from "./paper.js";
import type { SiteAccess } from "./site-reader.js";

export interface RegistryWork extends Paper {
  /** The publisher's page. */
  landing?: string | null;
}

const TIMEOUT_MS = 8000;
const text = z.string().nullish();
const listOf = <T>(item: z.ZodType<T>): z.ZodType<T[]> => z.array(item).catch([]);

const Crossref = z.object({
  message: z.object({
    DOI: z.string(),
    type: text,
    title: listOf(z.string()),
    "container-title": listOf(z.string()),
    author: listOf(z.object({ given: text, family: text, name: text })),
    issued: z.object({ "date-parts": listOf(listOf(z.number())) }).nullish(),
    abstract: text,
    resource: z.object({ primary: z.object({ URL: text }).nullish() }).nullish(),
    "updated-by": listOf(z.object({ type: text, DOI: text })),
  }),
});

const DataCite = z.object({
  data: z.object({
    attributes: z.object({
      titles: listOf(z.object({ title: z.string() })),
      creators: listOf(z.object({ name: text, givenName: text, familyName: text })),
      publicationYear: z.coerce.number().catch(0),
      publisher: z.union([text, z.object({ name: z.string() }).transform(({ name }) => name)]),
      descriptions: listOf(z.object({ description: text })),
      types: z.object({ resourceTypeGeneral: text }).nullish(),
      url: text,
    }),
  }),
});

const RETRACTIONS = ["retraction", "withdrawal", "removal"];
/** Some publishers say it only in the title. */
const RETRACTED_TITLE = /^\[?(RETRACTED|WITHDRAWN)\b|^Retracted( article)?:/;
const KINDS = new Map<unknown, Publication["kind"]>([
  ["posted-content", "preprint"],
  ["standard", "standard"],
  ["Preprint", "preprint"],
  ["Software", "software"],
  ["Dataset", "webpage"],
]);

export function fullName(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

export async function fromCrossref(doi: string, access: SiteAccess): Promise<RegistryWork> {
  const api = { name: "crossref", address: "https://api.crossref.org", intervalMs: 200 };
  const call = { path: `/works/${encodeDoi(doi)}`, schema: Crossref, timeoutMs: TIMEOUT_MS };
  const { message: work } = await getJson(api, call, access);
  const title = untagged(work.title[0] ?? doi);
  const updates = work["updated-by"];
  const retracted = updates.some(({ type }) => RETRACTIONS.includes(type ?? "")) || RETRACTED_TITLE.test(title);
  const notices = updates.map(
    ({ type, DOI }) => `This work has a notice of ${type?.replaceAll("_", " ") ?? "change"}${DOI ? ` (${DOI})` : ""}.`,
  );
  const date = work.issued?.["date-parts"][0] ?? [];
  return {
    title,
    abstract: untagged(work.abstract ?? ""),
    landing: work.resource?.primary?.URL,
    // The publisher and Retraction Watch may each list the same notice.
    notices: [...(retracted ? ["This work has been retracted."] : []), ...new Set(notices)],
    publication: {
      kind: KINDS.get(work.type) ?? "article",
      doi,
      authors: work.author.map(({ given, family, name }) => name ?? fullName(given, family)).filter(Boolean),
      published: date.map((part) => String(part).padStart(2, "0")).join("-") || undefined,
      container: untagged(work["container-title"][0] ?? "") || undefined,
      retracted,
    },
  };
}

export async function fromDataCite(doi: string, access: SiteAccess): Promise<RegistryWork> {
  const api = { name: "datacite", address: "https://api.datacite.org", intervalMs: 600 };
  const call = { path: `/dois/${encodeDoi(doi)}`, schema: DataCite, timeoutMs: TIMEOUT_MS };
  const work = (await getJson(api, call, access)).data.attributes;
  const names = work.creators.map(({ name, givenName, familyName }) => fullName(givenName, familyName) || name || "");
  return {
    title: untagged(work.titles[0]?.title ?? doi),
    abstract: untagged(work.descriptions[0]?.description ?? ""),
    landing: work.url,
    publication: {
      kind: KINDS.get(work.types?.resourceTypeGeneral) ?? "article",
      doi,
      authors: names.filter(Boolean),
      published: work.publicationYear ? String(work.publicationYear) : undefined,
      container: work.publisher ?? undefined,
    },
  };
}
