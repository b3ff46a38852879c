import type { Section } from "../state/findings.js";
import { readBlocks } from "../text/blocks.js";
import { addCitations } from "./add-citations.js";
import type { Labels } from "./labels.js";
import { findRepeats } from "./repeats.js";
import { type Statement, splitClaims } from "./split-claims.js";
import { readClaimedBody } from "./tree/claimed-body.js";
import type { Node } from "./tree/nodes.js";
import { prune } from "./tree/prune.js";
import { collapseSpaces, plain } from "./tree/runs.js";
import { writeNodes } from "./tree/write-markdown.js";

export interface Drafts {
  answer: string;
  sections: Section[];
  conclusion: string;
}

/** A shorter sentence, such as "It is off by default.", may be said of several things. */
const MIN_REPEAT_LENGTH = 25;

/** Joins the drafts of an outline as they are. A summary or a checklist is meant to repeat what stands elsewhere. */
export function joinSections(answer: string, sections: Section[]): string {
  const written = sections
    .filter(({ markdown }) => markdown)
    .map((section) => (section.heading ? withHeading(section) : section.markdown));
  return [answer, ...written].filter(Boolean).join("\n\n");
}

function withHeading({ heading, markdown }: Section): string {
  return `${writeNodes([{ kind: "heading", level: 2, text: plain(heading) }])}\n\n${markdown}`;
}

/** The parts of a body: what stands above the first heading, then each section. */
export function splitBody(body: string): Section[] {
  const headings = readBlocks(body).filter(({ level }) => level === 2);
  const sections = headings.map(({ text, end }, i) => ({
    heading: text,
    markdown: body.slice(end, headings[i + 1]?.start).trim(),
  }));
  return [{ heading: "", markdown: body.slice(0, headings[0]?.start).trim() }, ...sections].filter(
    ({ markdown }) => markdown,
  );
}

/** Joins cleaned drafts into one body. A repeated fact is said once, with all of its citations. */
export function assembleBody({ answer, sections, conclusion }: Drafts, labels: Pick<Labels, "conclusion">): string {
  const parts = joinEqualHeadings([...sections, { heading: labels.conclusion, markdown: conclusion }]);
  const body = [answer, ...parts.map(withHeading)].join("\n\n");
  return withoutRepeats(body, (statements) => repeatsIn(statements, answer.length));
}

/** Takes out sentences that an earlier one gives word for word. Table rows stay. */
export function withoutExactRepeats(body: string): string {
  return withoutRepeats(body, (statements) => {
    const first = new Map<string, number>();
    const repeats = new Map<number, number>();
    for (const [position, { text, context }] of statements.entries()) {
      const earlier = first.get(text);
      if (earlier === undefined) first.set(text, position);
      else if (context === undefined && text.length >= MIN_REPEAT_LENGTH) repeats.set(position, earlier);
    }
    return repeats;
  });
}

/** `findIn` maps the position of each repeat to that of the statement which stays. */
function withoutRepeats(body: string, findIn: (statements: Statement[]) => Map<number, number>): string {
  const statements = splitClaims(body);
  const repeats = findIn(statements);
  keepIntroductions(body, statements, repeats);
  const citations = new Map<number, number[]>();
  for (const [position, kept] of repeats) {
    citations.set(kept, [...(citations.get(kept) ?? []), ...(statements[position]?.sourceIds ?? [])]);
  }
  keepCitationsOfNeighbours(body, statements, repeats, citations);

  const spans = statements.map((statement) => statement.span);
  const nodes = addCitations(withoutRepeatedCode(readClaimedBody(body, spans)), citations);
  const kept = prune(nodes, (run) => repeats.has(run.claim ?? -1));
  return writeNodes(joinLists(kept));
}

function joinEqualHeadings(sections: Section[]): Section[] {
  const joined = new Map<string, Section>();
  for (const { heading, markdown } of sections) {
    const title = collapseSpaces(heading)
      .replace(/^[#\s]+/, "")
      .trim();
    const key = title.toLowerCase().replace(/[.:?：？]$/, "");
    const earlier = joined.get(key);
    joined.set(key, { heading: earlier?.heading ?? title, markdown: `${earlier?.markdown ?? ""}\n\n${markdown}` });
  }
  return [...joined.values()];
}

/** The answer may summarise the sections, so only its very words count as repeated in them. */
function repeatsIn(statements: Statement[], answerEnd: number): Map<number, number> {
  const answer = statements.filter(({ span }) => span.start < answerEnd);
  const wordingOf = ({ text, context }: Statement): string => `${context} ${text.toLowerCase().replace(/[.。]$/, "")}`;
  const repeats = findRepeats(answer);
  const said = new Map(answer.map((statement, i) => [wordingOf(statement), repeats.get(i) ?? i]));

  const rest: { statement: Statement; position: number }[] = [];
  for (const [position, statement] of [...statements.entries()].slice(answer.length)) {
    const inAnswer = said.get(wordingOf(statement));
    if (inAnswer === undefined) rest.push({ statement, position });
    else repeats.set(position, inAnswer);
  }
  for (const [repeat, kept] of findRepeats(rest.map(({ statement }) => statement))) {
    repeats.set(rest[repeat]?.position ?? -1, rest[kept]?.position ?? -1);
  }
  return repeats;
}

/** The sentence before an example is what explains and cites it, so it stays unless the example is a repeat too. */
function keepIntroductions(body: string, statements: Statement[], repeats: Map<number, number>): void {
  const positionByEnd = new Map(statements.map(({ span }, position) => [span.end, position]));
  const seen = new Set<string>();
  const blocks = readBlocks(body);
  for (const [i, { kind, text }] of blocks.entries()) {
    if (kind !== "code") continue;
    if (!seen.has(text)) repeats.delete(positionByEnd.get(blocks[i - 1]?.end ?? -1) ?? -1);
    seen.add(text);
  }
}

/** In "A. B. [3]" the citation covers both sentences, so it stays with A when B goes. */
function keepCitationsOfNeighbours(
  body: string,
  statements: Statement[],
  repeats: Map<number, number>,
  citations: Map<number, number[]>,
): void {
  let orphaned: number[] = [];
  for (const [position, { span, sourceIds }] of [...statements.entries()].reverse()) {
    const nextStart = statements[position + 1]?.span.start;
    if (body.slice(span.end, nextStart).includes("\n")) orphaned = [];
    if (repeats.has(position)) orphaned = sourceIds.length > 0 ? sourceIds : orphaned;
    else {
      if (sourceIds.length === 0) citations.set(position, [...(citations.get(position) ?? []), ...orphaned]);
      orphaned = [];
    }
  }
}

/** Emptied rather than dropped, so that pruning takes its lead-in too. */
function withoutRepeatedCode(nodes: Node[]): Node[] {
  const seen = new Set<string>();
  return nodes.map((node) => {
    if (node.kind !== "code") return node;
    if (seen.has(node.code)) return { ...node, code: "" };
    seen.add(node.code);
    return node;
  });
}

function joinLists(nodes: Node[]): Node[] {
  const joined: Node[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    const continues = last?.kind === "list" && node.kind === "list" && (last.start ?? node.start) === undefined;
    if (continues) last.items.push(...node.items);
    else joined.push(node);
  }
  return joined;
}
