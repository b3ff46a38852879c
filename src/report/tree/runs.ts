import type { Inline, TextRun } from "./nodes.js";

const CODE_SPAN = /(?<!`)(`{1,3})(?!`)(.{1,1000}?)(?<!`)\1(?!`)/g;
// Control characters could steer a terminal, and direction overrides could disguise what follows them.
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]|\p{Cs}/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, "");
}

/** Keeps a space at either end, which joins the run to its neighbours. */
export function collapseSpaces(text: string): string {
  return printable(text.replace(/\s/g, " ")).replace(/ {2,}/g, " ");
}

export function codeSpan(code: string): string {
  const fence = "`".repeat(longestBackticks(code) + 1);
  const padding = /^`|`$|^ .*[^ ].* $/.test(code) ? " " : "";
  return fence + padding + code + padding + fence;
}

export function longestBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

/** Plain text as runs. Only backtick code means anything in it. */
export function plain(text: string, style: Pick<TextRun, "bold" | "italic" | "href"> = {}): TextRun[] {
  const line = collapseSpaces(text);
  const runs: TextRun[] = [];
  let from = 0;
  for (const { 0: span, 2: inner = "", index } of line.matchAll(CODE_SPAN)) {
    const code = /^ .+ $/.test(inner) ? inner.slice(1, -1) : inner;
    // A span that would be written back differently stays text, so that a quote keeps its exact wording.
    if (codeSpan(code) !== span || !code.trim()) continue;
    runs.push({ kind: "text", text: line.slice(from, index), ...style }, { kind: "code", text: code, ...style });
    from = index + span.length;
  }
  runs.push({ kind: "text", text: line.slice(from), ...style });
  return runs.filter((run) => run.text);
}

/** What a line says, without its citations and marks. Code keeps its backticks. */
export function wordsOf(runs: Inline[]): string {
  const parts = withoutRuns(runs, (run) => run.kind === "citation" || run.kind === "mark").map((run) => {
    if (run.kind === "code") return codeSpan(run.text);
    return run.kind === "text" ? run.text : "";
  });
  return collapseSpaces(parts.join("")).trim();
}

export function citedIds(runs: Inline[]): number[] {
  return [...new Set(runs.flatMap((run) => (run.kind === "citation" ? run.id : [])))];
}

/** Takes runs out, and with them the space or brackets that they would leave stranded. */
export function withoutRuns(runs: Inline[], unwanted: (run: Inline) => boolean): Inline[] {
  const kept: Inline[] = [];
  let atGap = false;
  for (const run of runs) {
    if (unwanted(run)) {
      atGap = true;
      continue;
    }
    const last = kept.at(-1);
    if (atGap && last?.kind === "text" && run.kind === "text") {
      const [before, after] = closeGap(last.text, run.text);
      kept[kept.length - 1] = { ...last, text: before };
      if (after) kept.push({ ...run, text: after });
      atGap = after === "";
    } else {
      kept.push(run);
      atGap = false;
    }
  }
  return kept;
}

function closeGap(before: string, after: string): [string, string] {
  if (/[(（]$/.test(before) && /^[)）]/.test(after)) return [before.slice(0, -1).trimEnd(), after.slice(1)];
  return /^(?:\s|[.,;:!?)]+(?![\p{L}\p{N}])|[。，、；：！？）])/u.test(after)
    ? [before.trimEnd(), after]
    : [before, after];
}

/** Joins neighbouring text of one style, and drops the space at a line's ends. */
export function tidy(runs: Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const run of runs) {
    if (run.kind !== "citation" && !run.text) continue;
    const last = joined.at(-1);
    if (last?.kind === "text" && run.kind === "text" && styleOf(last) === styleOf(run) && last.href === run.href) {
      joined[joined.length - 1] = { ...last, text: last.text + run.text };
    } else joined.push(run);
  }
  const isFilled = (run: Inline): boolean => run.kind !== "text" || run.text.trim() !== "";
  return joined
    .slice(Math.max(0, joined.findIndex(isFilled)), joined.findLastIndex(isFilled) + 1)
    .map((run, i, all) => {
      if (run.kind !== "text") return run;
      const text = i === 0 ? collapseSpaces(run.text).trimStart() : collapseSpaces(run.text);
      return { ...run, text: i === all.length - 1 ? text.trimEnd() : text };
    });
}

export function styleOf({ bold, italic, claim }: Inline): string {
  return `${Boolean(bold)} ${Boolean(italic)} ${claim}`;
}
