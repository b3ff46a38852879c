import { SearchRequest, type SearchResult, searchSources } from "../../operations/search-sources.js";
import { counted, shorten } from "../../text/format.js";
import { notesPart, RETRACTED, type ReplyPart } from "../reply.js";
import { defineTool } from "../tool.js";
import { titleLine } from "./read.js";

export const searchTool = defineTool({
  name: "search",
  title: "Search and read",
  description:
    "Search, read the best results, and return their most relevant passages within one character budget, with further results as snippets. Give several queries to cover different wordings or parts of a question. Takes seconds.",
  effect: "reads",
  isOpenWorld: true,
  schema: SearchRequest,
  async run(request, { setup, signal }) {
    const result = await searchSources(setup, request, signal);
    const { sources, snippets, summary, skipped, warnings } = result;
    const header = {
      found: `${counted(sources.length, "source")} read, ${counted(snippets.length, "further result")}`,
      next: nextStep(result),
      warning: request.summarize && !summary && sources.length > 0 && "There is no summary; the reason is at the end.",
    };
    return [
      { header },
      ...(summary ? [summaryPart(summary)] : []),
      ...sources.map(sourcePart),
      ...(snippets.length > 0
        ? [{ header: { results: "not read" }, text: snippets.map(snippetLines).join("\n") }]
        : []),
      ...notesPart([...warnings, ...skipped.map(({ url, reason }) => `${shorten(url, 150)}: ${reason}`)]),
    ];
  },
});

function nextStep({ sources, snippets, warnings }: SearchResult): string {
  if (sources.length + snippets.length > 0) return "Call read with an address for more of that page.";
  if (warnings.length > 0) return "The search had the problems below. If they last, tell the user.";
  return "Search again with fewer or other words, and without filters.";
}

function summaryPart({ text, claims }: NonNullable<SearchResult["summary"]>): ReplyPart {
  const doubtful = claims.filter(({ verdict }) => verdict !== "supported");
  const supported = `${claims.length - doubtful.length} of ${counted(claims.length, "statement")}`;
  const doubts = doubtful.map((claim) => `(${claim.verdict}) ${shorten(claim.text, 120)}`);
  return {
    header: { summary: `written by a model; a check found support for ${supported}` },
    text: [text.trim(), ...(doubts.length > 0 ? ["", "Check before use:", ...doubts] : [])].join("\n"),
  };
}

function sourcePart(source: SearchResult["sources"][number]): ReplyPart {
  const header = {
    [`source [${source.id}]`]: source.url,
    cut: source.isCut ? "yes, to its best passages" : "no",
    warning: source.retracted && RETRACTED,
  };
  return { header, text: `${titleLine(source)}\n${source.text}` };
}

function snippetLines({ url, title, snippet, publication }: SearchResult["snippets"][number]): string {
  return `- ${publication?.retracted ? "RETRACTED: " : ""}${title} <${url}>\n  ${snippet}`;
}
