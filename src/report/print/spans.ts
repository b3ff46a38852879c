import { pageUrl } from "../links.js";
import type { Report } from "../parts/compose.js";
import { qualifiersOf } from "../parts/phrases.js";
import { isDoubtful } from "../settle-claims.js";
import type { Inline, MarkRun } from "../tree/nodes.js";
import { plain } from "../tree/runs.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import type { Span } from "./blocks.js";

/** Runs as they stand, with each citation as its source's number in brackets. */
export function spansOf(runs: Inline[], { sources, claims, labels }: Report): Span[] {
  return runs.flatMap((run): Span[] => {
    if (run.kind === "mark") return markSpans(run);
    if (run.kind === "citation") {
      const source = sources.get(run.id);
      if (!source) return [];
      const text = `[${[run.id, ...qualifiersOf(run, source, labels)].join(", ")}]`;
      return [{ text, href: pageUrl(source.url, run.passages?.[0]?.page) }];
    }
    const claim = claims[run.claim ?? -1];
    const { text, bold, italic } = run;
    return [
      { text, bold, italic, code: run.kind === "code", tone: claim && isDoubtful(claim) ? "doubtful" : undefined },
    ];
  });
}

export function markSpans({ tone, text }: Pick<MarkRun, "tone" | "text">): Span[] {
  if (tone === "reasoning") return [{ text: `\u00A0${MARK_SIGNS.reasoning}`, tone: "accent" }];
  return [{ text: " " }, { text: `(${MARK_SIGNS[tone]}\u00A0${text})`, italic: true, tone: "soft" }];
}

/** Plain text, with its backtick code as code. */
export function words(text: string, style: Omit<Span, "text"> = {}): Span[] {
  return plain(text).map((run) => ({ ...style, text: run.text, code: run.kind === "code" }));
}
