import { type Cheerio, type CheerioAPI, load } from "cheerio/slim";
import type { Element } from "domhandler";
import { decodeHTML } from "entities/decode";
import type { Metadata } from "../../state/document.js";
import { oneLine } from "../../text/format.js";
import { statedStatus } from "../status.js";
import type { Addresses } from "./addresses.js";
import { type ContentNode, findNodes, spelledTextOf, textOf } from "./content-nodes.js";
import { isoDate } from "./dates.js";
import { findItem, type Item, itemsOf, namesOf, readJsonLd } from "./json-ld.js";
import type { ParsedPage } from "./parse.js";

const MAX_VALUE = 1000;
const MAX_AUTHORS = 100;
const TITLE_SEPARATOR = / (?:[-|/–—·•»]|::) /;

export interface Description {
  title: string;
  metadata: Metadata;
  /** What the page's JSON-LD says it holds. */
  items: Item[];
}

/** What a page says about itself. Scholarly tags are trusted first, then JSON-LD, Open Graph and the visible page. */
export function describePage({ declarations }: ParsedPage, page: ContentNode, addresses: Addresses): Description {
  const declared = (name: string, selector?: string): Cheerio<Element> => select(declarations, name, selector);
  const tags = metaTags(declarations);
  const all = (...names: string[]): string[] => names.map((name) => tags.get(name)).find(Boolean) ?? [];
  const first = (...names: string[]): string | undefined => all(...names)[0];

  const jsonLd = readJsonLd(declarations);
  const items = itemsOf(jsonLd);
  const work = findItem(items, /Article|Posting|Report|Recipe/) ?? findItem(items, /Page$/);
  const site = first("og:site_name") ?? tidy(namesOf(work?.publisher, items)[0]);
  const journal = first("citation_journal_title", "citation_conference_title", "prism.publicationname");
  const arxivId = first("citation_arxiv_id");
  const openGraph = [...tags]
    .filter(([name]) => name.startsWith("og:"))
    .map(([name, [value]]) => [name.slice(3), value]);
  const dates = [
    first("citation_publication_date", "citation_date", "citation_online_date"),
    work?.datePublished,
    first("article:published_time", "datepublished", "dc.date.issued", "dcterms.issued", "dc.date", "date", "pubdate"),
    declared("time", "[itemprop=datePublished], [pubdate], .published").attr("datetime"),
    ...findNodes(page, ({ name }) => name === "article")
      .slice(0, 1)
      .flatMap(timesIn),
  ];

  const metadata: Metadata = {
    authors: authorsOf([
      all("citation_author", "dc.creator", "dcterms.creator"),
      namesOf(work?.author, items),
      all("author", "article:author", "byl"),
      findNodes(page, isAuthorsName)
        .slice(0, 1)
        .map(textOf)
        .filter((byline) => !/\d/.test(byline)),
    ]),
    published: dates.map(isoDate).find(Boolean),
    container: journal ?? site,
    doi: doiOf(all("citation_doi", "prism.doi", "dc.identifier.doi", "dc.identifier")),
    arxivId,
    kind: journal ? "article" : arxivId ? "preprint" : undefined,
    status: statedStatus(first("dc.status", "dcterms.status", "document-status", "status") ?? work?.creativeWorkStatus),
    description: first("description", "og:description") ?? tidy(work?.description),
    language: languageTag(declared("html").attr("lang") || first("content-language", "og:locale") || work?.inLanguage),
    canonicalUrl: addresses.resolve(declared("link", "[rel~=canonical]").attr("href") ?? first("og:url")),
    openGraph: openGraph.length > 0 ? Object.fromEntries(openGraph) : undefined,
    jsonLd: jsonLd.length > 0 ? jsonLd : undefined,
  };
  const stated = [first("og:title"), tidy(work?.headline), tidy(declared("title").text())];
  return {
    title:
      first("citation_title") ??
      titleOf(
        stated.filter((title) => title !== undefined),
        page,
        site,
      ),
    metadata: Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined)),
    items,
  };
}

let $: CheerioAPI | undefined;

function select(declarations: Element[], name: string, selector: string | undefined): Cheerio<Element> {
  // Loading defines a class each time, which costs more than all the selecting.
  $ ??= load([]);
  const named = $(declarations.filter((element) => element.name === name));
  return (selector && named.length > 0 ? named.filter(selector) : named).first();
}

function metaTags(declarations: Element[]): Map<string, string[]> {
  const tags = new Map<string, string[]>();
  for (const { name, attribs } of declarations) {
    const key = attribs.property ?? attribs.name ?? attribs.itemprop ?? attribs["http-equiv"];
    const value = name === "meta" && tidy(attribs.content);
    if (!key || !value) continue;
    const values = tags.get(key.toLowerCase()) ?? [];
    values.push(value);
    tags.set(key.toLowerCase(), values);
  }
  return tags;
}

/** Templates often escape these values twice. */
function tidy(value: string | undefined): string | undefined {
  return (value && oneLine(decodeHTML(value.slice(0, MAX_VALUE)))) || undefined;
}

/** The page's title without the site's name: best of all, a main heading that the stated title confirms. */
function titleOf(stated: string[], page: ContentNode, site: string | undefined): string {
  const headings = findNodes(page, ({ name }) => name === "h1")
    .slice(0, 10)
    .flatMap((heading) => tidy(spelledTextOf(heading))?.replace(/ ?[¶#]$/, "") ?? [])
    .filter((heading) => heading !== site);
  const titles = stated.filter((title) => title !== site);
  const confirmed = headings.find((heading) =>
    titles.some((title) => title.startsWith(heading) && TITLE_SEPARATOR.exec(title.slice(heading.length))?.index === 0),
  );
  const title = confirmed ?? titles[0] ?? headings[0] ?? site ?? "";
  const suffix = title.split(TITLE_SEPARATOR).at(-1) ?? "";
  return suffix === site && suffix !== title ? title.slice(0, -suffix.length).replace(/ \S+ $/, "") : title;
}

function isAuthorsName({ attributes, text }: ContentNode): boolean {
  if (text === 0 || text > 60) return false;
  const isNamed = /(?:^|\s)(?:author|author-name|byline)(?:\s|$)/.test(attributes.class ?? "");
  return isNamed || attributes.rel === "author" || attributes.itemprop === "author";
}

function authorsOf(candidates: string[][]): string[] | undefined {
  return candidates
    .map((names) => names.slice(0, MAX_AUTHORS).flatMap((name) => tidy(name)?.replace(/^by:? /i, "") ?? []))
    .map((names) => [...new Set(names.filter((name) => !/^https?:|^@/.test(name)))])
    .find((names) => names.length > 0);
}

function timesIn(article: ContentNode): (string | undefined)[] {
  const [time] = findNodes(article, ({ name }) => name === "time");
  return time ? [time.attributes.datetime ?? textOf(time)] : [];
}

function doiOf(identifiers: string[]): string | undefined {
  return identifiers.map((identifier) => /\b10\.\d{4,9}\/\S+/.exec(identifier)?.[0].toLowerCase()).find(Boolean);
}

function languageTag(value: string | undefined): string | undefined {
  return /^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}\b/i.exec(value?.trim().replaceAll("_", "-") ?? "")?.[0];
}
