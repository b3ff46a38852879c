import { pathToFileURL } from "node:url";
import { bestPassages } from "../../retrieval/passages.js";
import type { Document, Hit } from "../../state/document.js";
import { terms } from "../../text/terms.js";
import { namedBy } from "../search/rank.js";
import type { IndexStore, SectionMatch } from "./index-store.js";

const MAX_TERMS = 64;
const SECTIONS_COMPARED = 2000;
/** What neighbouring words of the query add when they are neighbours in the text too. */
const PAIR_WEIGHT = 0.2;
/** A file counts by its best section, and less by its next few, so that length alone gains little. */
const SECTION_WEIGHTS = [1, 0.4, 0.2, 0.1];
/** A chapter's opening page is short and loses on words, so the runners-up get a second chance by their titles. */
const TITLES_COMPARED = 30;
const SNIPPET_CHARACTERS = 500;

/** The best files for a query, each with the best part of its best section. */
export function searchIndex(index: IndexStore, query: string, limit: number): Hit[] {
  const files = new Map<string, SectionMatch[]>();
  for (const section of rankSections(index, query)) {
    const sections = files.get(section.path) ?? [];
    files.set(section.path, sections);
    sections.push(section);
  }
  return [...files.values()]
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .slice(0, limit + TITLES_COMPARED)
    .flatMap((sections) => {
      const [best] = sections;
      const document = best && index.documentOf(best.path);
      return best && document
        ? { best, document, score: scoreOf(sections) * (1 + namedBy(query, document.title)) }
        : [];
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ best, document }) => toHit(document, best, query));
}

function rankSections(index: IndexStore, query: string): SectionMatch[] {
  const words = terms(query).slice(0, MAX_TERMS);
  const pairs = words.slice(1).map((word, i) => `${words[i]} ${word}`);
  const bonus = new Map(index.match([...new Set(pairs)], SECTIONS_COMPARED).map(({ id, score }) => [id, score]));
  return index
    .match([...new Set(words)], SECTIONS_COMPARED)
    .map((section) => ({ ...section, score: section.score + PAIR_WEIGHT * (bonus.get(section.id) ?? 0) }))
    .sort((a, b) => b.score - a.score);
}

function scoreOf(sections: SectionMatch[]): number {
  return SECTION_WEIGHTS.reduce((sum, weight, i) => sum + weight * (sections[i]?.score ?? 0), 0);
}

function toHit(document: Document, { path, start, end }: SectionMatch, query: string): Hit {
  const passages = bestPassages(document.markdown.slice(start, end), { queries: [query], budget: SNIPPET_CHARACTERS });
  const heading = passages[0]?.headings.at(-1);
  const text = passages.map((passage) => passage.text.replace(/\s+/g, " ")).join(" … ");
  const snippet = heading && heading !== document.title ? `${heading}: ${text}` : text;
  return { url: pathToFileURL(path).href, title: document.title, snippet, provider: "docs" };
}
