import type { Evidence, Source } from "../../state/result.js";
import { oneLine, shorten } from "../../text/format.js";
import { passageUrl } from "../links.js";
import type { Report } from "../parts/compose.js";
import { MAX_PASSAGES, openingOf, qualifiersOf } from "../parts/phrases.js";
import { titleOf } from "../parts/references.js";
import { type CitationRun, type Inline, stretches } from "../tree/nodes.js";
import { tidy, withoutRuns } from "../tree/runs.js";
import { type Span, textOf } from "./blocks.js";
import { markSpans, spansOf, words } from "./spans.js";

const LENGTHS = { title: 60, passage: 900, reminder: 50 };

/**
 * Turns citations into notes. A long report cites some 200 passages, so a sentence or table row gets one note however
 * many sources it has, and a passage is printed in full only the first time.
 */
export class Notes {
  readonly all: Span[][] = [];
  /** The note that holds each passage in full. */
  private readonly printedIn = new Map<string, number>();

  constructor(private readonly report: Report) {}

  /** A line, with a raised number after each sentence in place of its citations. */
  line(runs: Inline[]): Span[] {
    return stretches(tidy(runs), (run) => run.claim).flatMap((stretch) => {
      if (!stretch.some(isCitation)) return spansOf(stretch, this.report);
      const spans = spansOf(withoutRuns(stretch, isApparatus), this.report);
      const last = spans.at(-1);
      const endsInSpace = last?.text.endsWith(" ") && !isApparatus(stretch.at(-1) ?? stretch[0]);
      if (last && !last.code) last.text = last.text.trimEnd();
      // Straight after a figure or a unit, a raised number would read as a power.
      const gap = /[\p{N}\p{Script=Latin}]$/u.test(textOf(spans)) ? [{ text: "\u00A0" }] : [];
      return [...spans, ...gap, ...this.apparatusOf(stretch), ...(endsInSpace ? [{ text: " " }] : [])];
    });
  }

  /** A table's row, with one more cell for its note and marks. */
  row(cells: Inline[][]): Span[][] {
    const bare = cells.map((cell) => spansOf(tidy(withoutRuns(cell, isApparatus)), this.report));
    return [...bare, this.apparatusOf(cells.flat())];
  }

  private apparatusOf(runs: Inline[]): Span[] {
    const { sources, labels } = this.report;
    const citations = runs.filter(isCitation);
    const marks = runs.flatMap((run) => (run.kind === "mark" ? markSpans(run) : []));
    if (citations.length === 0) return marks;
    // Few readers turn to a note, and this they must not miss.
    if (citations.some(({ id }) => sources.get(id)?.retracted))
      marks.push(...markSpans({ tone: "doubtful", text: labels.retracted }));
    return [{ text: String(this.add(citations)), note: "raised" }, ...marks];
  }

  private add(citations: CitationRun[]): number {
    const number = this.all.length + 1;
    const entries = [...new Set(citations.map(({ id }) => id))].flatMap((id) => {
      const source = this.report.sources.get(id);
      const found = citations.flatMap((run) => (run.id === id ? (run.passages ?? []) : []));
      const passages = [...new Map(found.map((passage) => [passage.quote, passage])).values()].slice(0, MAX_PASSAGES);
      return source ? this.entryOf(source, passages, number) : [];
    });
    this.all.push(entries.slice(0, -1));
    return number;
  }

  /** The source's title, then each page's number and passages. It ends in a space. */
  private entryOf(source: Source, passages: Evidence[], number: number): Span[] {
    const { labels } = this.report;
    const title = words(openingOf(titleOf(source), LENGTHS.title), { italic: true, isForeign: true });
    const places = stretches(passages, ({ page, fromImage }) => `${page} ${fromImage}`);
    const parts = (places.length > 0 ? places : [[]]).flatMap((here: Evidence[]): Span[] => {
      const qualifiers = qualifiersOf({ kind: "citation", id: source.id, passages: here }, source, labels);
      const link = { text: `[${[source.id, ...qualifiers].join(", ")}]`, href: passageUrl(source.url, here[0]) };
      const quotes = here.flatMap((passage) => [...this.quoteOf(passage, number), { text: " " }]);
      return [link, { text: ": " }, ...(here.length > 0 ? quotes : [...words(labels.noPassage), { text: " " }])];
    });
    return [...title, { text: " " }, ...parts];
  }

  private quoteOf({ sourceId, quote }: Evidence, number: number): Span[] {
    const key = `${sourceId} ${quote}`;
    const earlier = this.printedIn.get(key);
    if (!earlier) this.printedIn.set(key, number);
    const quoted = (text: string): Span[] => words(`“${text}”`, { isForeign: true });
    if (!earlier || oneLine(quote).length <= LENGTHS.reminder * 1.5) return quoted(shorten(quote, LENGTHS.passage));

    const opening = openingOf(quote.replaceAll("`", ""), LENGTHS.reminder);
    const [before, after] = this.report.labels.seeNote.split("{n}");
    const mention: Span[] = [{ text: ` (${before}` }, { text: `${earlier}`, note: "mentioned" }, { text: `${after})` }];
    return [...quoted(opening), ...mention];
  }
}

function isCitation(run: Inline): run is CitationRun {
  return run.kind === "citation";
}

function isApparatus(run: Inline): boolean {
  return run.kind === "citation" || run.kind === "mark";
}
