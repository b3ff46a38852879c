import { z } from "zod";
import { callApi, getJson, optional, type SiteApi } from "./api.js";
import { compose, details, paragraph } from "./compose.js";
import { rfcToMarkdown } from "./rfc-text.js";
import type { SiteReader } from "./site-reader.js";

const API: SiteApi = { name: "rfc-editor", address: "https://www.rfc-editor.org", intervalMs: 500, burst: 2 };
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

// Numbers were padded with zeros until 2026.
const Rfcs = z
  .array(z.string())
  .catch([])
  .transform((ids) => ids.map((id) => id.trim().replace(/^RFC0*/, "RFC ")).join(", "));
const schema = z.object({
  title: z.string(),
  authors: z.array(z.string()).catch([]),
  abstract: z.string().nullish(),
  pub_date: z.string().catch(""),
  status: z.string().nullish(),
  doi: z.string().nullish(),
  obsoletes: Rfcs,
  obsoleted_by: Rfcs,
  updates: Rfcs,
  updated_by: Rfcs,
});

function isoMonth(date: string): string | undefined {
  const year = /\d{4}/.exec(date)?.[0];
  const month = MONTHS.findIndex((name) => date.includes(name)) + 1;
  return year && month ? `${year}-${String(month).padStart(2, "0")}` : year;
}

export const rfc: SiteReader = async ({ hostname, pathname, origin }, access) => {
  const number = /^\/(?:rfc|info|html|doc|doc\/html)\/rfc0*(\d{1,5})(?:\.(?:html|txt|pdf))?\/?$/i.exec(pathname)?.[1];
  if (!number || !/(^|\.)(rfc-editor|ietf)\.org$/.test(hostname)) return undefined;
  const [about, body] = await Promise.all([
    getJson(API, { path: `/rfc/rfc${number}.json`, schema }, access),
    optional(callApi(API, { path: `/rfc/rfc${number}.txt` }, access), access),
  ]);

  const isText = body && !body.headers.get("content-type")?.includes("html");
  const obsolete = about.obsoleted_by && `RFC ${number} is obsoleted by ${about.obsoleted_by}.`;
  const facts = details({
    Status: about.status?.toLowerCase(),
    Published: about.pub_date,
    Obsoletes: about.obsoletes,
    Updates: about.updates,
    "Updated by": about.updated_by,
  });
  return compose(
    {
      url: origin + pathname,
      title: `RFC ${number}: ${about.title}`,
      parts: [paragraph(obsolete), facts, isText ? rfcToMarkdown(body.text) : paragraph(about.abstract)],
      metadata: {
        kind: "standard",
        container: "RFC Editor",
        language: "en",
        authors: about.authors.map((author) => author.replace(/, Ed\.$/, "").trim()),
        published: isoMonth(about.pub_date),
        doi: about.doi?.toLowerCase(),
      },
      warnings: [obsolete, isText ? "" : "Only the abstract of this RFC could be read."].filter(Boolean),
    },
    access,
  );
};
