import GithubSlugger from "github-slugger";
import type { Result } from "../state/result.js";
import { createLinkingWriter } from "./citation-links.js";
import {
  composeReport,
  heading,
  legendOf,
  partsOf,
  type Report,
  type ReportOptions,
  type ReportPart,
} from "./parts/compose.js";
import { bold, list, paragraph } from "./parts/phrases.js";
import type { Node } from "./tree/nodes.js";
import { plain, wordsOf } from "./tree/runs.js";
import { MARK_SIGNS } from "./tree/write-markdown.js";

/** The report as Markdown; empty when the run found no usable source. */
export function renderMarkdown(result: Result, options?: ReportOptions): string {
  if (!result.manuscript) return "";
  const report = composeReport(result, result.manuscript, options);
  const parts = partsOf(report);
  const { write, definitions } = createLinkingWriter(report.sources, report.labels);

  const blocks = [
    write([heading(1, report.title), ...report.notices.map(notice), ...report.answer, ...legendOf(report)]),
    report.hasContents ? write(contents(report, parts)) : "",
    ...parts.flatMap((part, i) => [
      // A rule sets what was found apart from what we say about it.
      i === report.findings.length ? "---" : "",
      write([heading(2, part.title), ...part.nodes]),
      part.role === "references" ? definitions() : "",
    ]),
    write([paragraph(plain(report.colophon, { italic: true }))]),
  ];
  const markdown = blocks.filter(Boolean).join("\n\n");
  return `${markdown.replace(/^( *(?:-|\d+\.) )☐ /gm, "$1[ ] ")}\n`;
}

function notice(text: string): Node {
  return { kind: "quote", children: [paragraph(`${MARK_SIGNS.doubtful} `, bold(text))] };
}

function contents({ title, answer, labels }: Report, parts: ReportPart[]): Node[] {
  // A repeated heading gets a numbered anchor, so every heading above must be counted.
  const slugger = new GithubSlugger();
  const countHeadings = (nodes: Node[]): void => {
    for (const node of nodes) if (node.kind === "heading") slugger.slug(wordsOf(node.text));
  };
  countHeadings([heading(1, title), ...answer]);
  const items = parts.map((part) => {
    const href = `#${slugger.slug(part.title)}`;
    countHeadings(part.nodes);
    return [paragraph([{ kind: "text", text: part.title.replaceAll("`", ""), href }])];
  });
  return [paragraph(bold(labels.contents)), ...list(items)];
}
