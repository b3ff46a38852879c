import type { Token } from "markdown-it";
import type { Inline } from "../tree/nodes.js";
import { type Definitions, openTokens, toRuns } from "../tree/read-markdown.js";
import { withoutRuns } from "../tree/runs.js";
import { asCitation, CITATION, numbersIn } from "./citation-spellings.js";

/** What was taken out of a draft. */
export interface Removed {
  citations: Set<number>;
  links: number;
}

interface Rules {
  sourceIds: number[];
  quotes: string[];
  definitions: Definitions;
}

const ADDRESS = /\b(?:(?:https?|ftp|file):\/\/|www\.)[^\s<>[\]【，。、）]*[^\s<>[\]【，。、）.,;:!?)"'”’]/gi;
const SPECIAL = new RegExp(`(${CITATION.source}|${ADDRESS.source})`, "giu");
const TAGS =
  `a abbr audio b base blockquote br button center cite code del details div em embed font form h[1-6] hr i iframe img
  input kbd li link mark meta object ol p picture pre s script section small source span strong style sub summary sup svg
  table tbody td th thead think tr u ul video`.split(/\s+/);
// Anything else in angle brackets, such as List<String> or <name>, is prose.
const HTML = new RegExp(String.raw`^<(?:[!?]|/?(?:${TAGS.join("|")})[\s/>]|[^=]*=)`, "i");
const HIDDEN = /^<(\/?)(?:script|style|think|svg|iframe)\b/i;
const LEAD_LENGTH = 16;
/** Stands where something was removed, until the gap is closed. */
const GAP: Inline = { kind: "citation", id: -1 };

/** Reads the lines of a draft, keeping only words, emphasis, code and citations of the given sources. */
export function lineCleaner({ sourceIds, quotes, definitions }: Rules, removed: Removed): (line: string) => Inline[] {
  const known = new Set(sourceIds);
  const quotedAddresses = new Set(quotes.flatMap((quote) => quote.match(ADDRESS) ?? []));
  const isPagesOwn = pageMarkers(quotes);
  // A definition such as "[1]: address" must not turn our own "[1][2]" into a link.
  const named = Object.fromEntries(Object.entries(definitions).filter(([label]) => !asCitation(label)));

  function readSpecial(text: string, lead: string): Inline[] {
    if (!/^[[【［〔(（]/.test(text)) {
      if (quotedAddresses.has(text)) return [{ kind: "text", text }];
      removed.links++;
      return [GAP];
    }
    const { named: numbers, all } = numbersIn(text);
    const isFigure = numbers.some((number) => !known.has(number) && (number === 0 || number >= 1000));
    if (isFigure || isPagesOwn(text, lead)) return [{ kind: "text", text }];
    for (const number of numbers) if (!known.has(number)) removed.citations.add(number);
    return [...all.filter((id) => known.has(id)).map((id): Inline => ({ kind: "citation", id })), GAP];
  }

  return (line) => {
    let lead = "";
    const runs = toRuns(withoutMarkup(openTokens(line, named), removed), (text) =>
      text.split(SPECIAL).flatMap((part, i): Inline[] => {
        // Emphasis that touches Chinese or Japanese punctuation is not recognised, and would show its stars.
        const words = part.replace(/\*\*(?=[^\s\d*])|(?<=[^\s\d*])\*\*/g, "");
        const found: Inline[] = i % 2 === 1 ? readSpecial(part, lead) : [{ kind: "text", text: words }];
        lead = leadOf(lead + part);
        return part ? found : [];
      }),
    );
    return withoutRuns(runs, unwantedCitations(runs));
  };
}

/** Gaps, and a source cited twice in one breath. */
function unwantedCitations(runs: Inline[]): (run: Inline) => boolean {
  const unwanted = new Set<Inline>();
  const cited = new Set<number>();
  for (const [i, run] of runs.entries()) {
    if (run.kind === "citation") {
      if (run.id === -1 || cited.has(run.id)) unwanted.add(run);
      cited.add(run.id);
    } else if (/^[,;]? ?$/.test(run.text) && runs[i - 1]?.kind === "citation" && runs[i + 1]?.kind === "citation") {
      if ([...cited].some((id) => id !== -1) || run.text !== " ") unwanted.add(run);
    } else cited.clear();
  }
  return (run) => unwanted.has(run);
}

/** Tells a marker that a quoted page itself has, such as Wikipedia's `[14]`, by the words that lead up to it. */
function pageMarkers(quotes: string[]): (marker: string, lead: string) => boolean {
  const leads = new Set<string>();
  for (const quote of quotes) {
    for (const { 0: marker, index } of quote.matchAll(CITATION)) {
      const lead = leadOf(quote.slice(Math.max(0, index - 100), index));
      if (lead) leads.add(lead + marker);
    }
  }
  return (marker, lead) => [...lead].some((_, i) => leads.has(lead.slice(i) + marker));
}

function leadOf(text: string): string {
  const letters = text.replace(/`[^`]*`|[^\p{L}\p{N}]/gu, "");
  return letters.toLowerCase().slice(-LEAD_LENGTH);
}

/** Drops images and HTML, and leaves of a link only its words. */
function withoutMarkup(tokens: Token[], removed: Removed): Token[] {
  let isHidden = false;
  return tokens.filter((token, i) => {
    if (token.type === "link_open" || token.type === "image") removed.links++;
    if (tokens[i - 1]?.type === "link_open" && tokens[i + 1]?.type === "link_close") {
      token.content = asCitation(token.content) ?? token.content;
    }
    if (token.type !== "html_inline") return !isHidden;
    const hidden = HIDDEN.exec(token.content);
    if (hidden) isHidden = !hidden[1];
    if (/^<br/i.test(token.content)) token.type = "softbreak";
    else if (!HTML.test(token.content)) token.type = "text_special";
    return !isHidden;
  });
}
