import { escapeMarkdown } from "../../report/escape.js";
import { NO_NOTES } from "../../state/findings.js";
import { readBlocks } from "../../text/blocks.js";
import { guessLanguage } from "../../text/language.js";
import { splitSentences } from "../../text/sentences.js";
import { coverage, terms } from "../../text/terms.js";
import type { Analyst, NotedSource } from "../analyst.js";

function bestQuotes(sources: NotedSource[]): string[] {
  return sources
    .flatMap(({ source, notes }) => notes.facts.map((fact) => ({ fact, source })))
    .sort((a, b) => b.fact.relevance - a.fact.relevance)
    .map(({ fact, source }) => `${escapeMarkdown(fact.quote)} [${source.id}]`);
}

/** Researches with no model, and writes only what sources say, word for word. */
export const extractiveAnalyst: Analyst = {
  plan: async ({ question, language }) => ({
    question,
    title: question,
    language: language ?? guessLanguage(question) ?? "en",
    timeSensitive: false,
    subQuestions: [{ id: 1, text: question, heading: "Findings", intent: "evidence", queries: [question] }],
  }),
  takeNotes: async ({ map, document }) => {
    const sentences = readBlocks(document.markdown)
      .filter(({ kind }) => kind === "paragraph" || kind === "item")
      .flatMap(({ text, page }) => splitSentences(text).map((sentence) => ({ quote: sentence.text, page })));
    const facts = map.subQuestions
      .flatMap(({ id, text }) =>
        sentences.map(({ quote, page }) => {
          const relevance = coverage(terms(text), new Set(terms(quote)));
          return { statement: quote, quote, page, subQuestion: id, relevance };
        }),
      )
      .filter(({ relevance }) => relevance >= 0.3)
      .sort((a, b) => b.relevance - a.relevance)
      .slice(0, 5);
    return { ...NO_NOTES, facts, summary: facts[0]?.quote ?? "", confidence: facts[0]?.relevance ?? 0 };
  },
  findGaps: async ({ map, sources }) =>
    map.subQuestions
      .filter(({ id }) => !sources.some(({ notes }) => notes.facts.some((fact) => fact.subQuestion === id)))
      .map(({ id, text }) => ({ subQuestion: id, missing: text, queries: [text] })),
  writeSections: async ({ subQuestion, sources }) => [
    { heading: subQuestion.heading, markdown: bestQuotes(sources).slice(0, 12).join("\n\n") },
  ],
  writeFrame: async ({ sources }) => ({ answer: bestQuotes(sources)[0] ?? "", conclusion: "" }),
};
