import { listEntries } from "./list.js";
import { readText } from "./read.js";
import type { Workspace } from "./workspace.js";

interface Query {
  /** Found as it is written, in any case. It is no pattern, since one from a caller could run for ever. */
  text: string;
  path: string;
  /** Lines on either side of a match. */
  context: number;
  maxMatches: number;
  signal?: AbortSignal;
}

export interface LineMatch {
  path: string;
  /** Of the matching line in the file's text, as reading counts it. */
  offset: number;
  lines: { number: number; text: string; isMatch: boolean }[];
}

interface Findings {
  matches: LineMatch[];
  filesSearched: number;
  /** Files that hold no text, or are too large. */
  filesPassedOver: number;
  /** False when a limit ended the search early. */
  isWhole: boolean;
}

const MAX_MS = 30_000;
const LINE_CHARACTERS = 240;

export async function searchFiles(workspace: Workspace, query: Query): Promise<Findings> {
  const { entries, isWhole } = await listEntries(workspace, query.path, { recursive: true });
  const findings: Findings = { matches: [], filesSearched: 0, filesPassedOver: 0, isWhole };
  const deadline = Date.now() + MAX_MS;
  for (const entry of entries.filter(({ stats }) => stats.isFile())) {
    if (Date.now() > deadline) return { ...findings, isWhole: false };
    const file = await readText(workspace, entry, query.signal).catch(() => undefined);
    query.signal?.throwIfAborted();
    findings[file ? "filesSearched" : "filesPassedOver"]++;
    for (const match of matchesIn(file?.text ?? "", query)) {
      if (findings.matches.length === query.maxMatches) return { ...findings, isWhole: false };
      findings.matches.push({ path: entry.path, ...match });
    }
  }
  return findings;
}

/** No line is shown twice: the context of a match ends where that of its neighbour begins. */
function* matchesIn(text: string, { text: words, context }: Query): Generator<Omit<LineMatch, "path">> {
  const wanted = folded(words);
  const lines = text.split("\n");
  const placeIn = (line = ""): number => folded(line).indexOf(wanted);
  let offset = 0;
  let end = 0;
  for (const [i, line] of lines.entries()) {
    if (placeIn(line) >= 0) {
      const first = Math.max(end, i - context);
      end = i + 1;
      while (end <= i + context && placeIn(lines[end]) < 0) end++;
      const shown = lines.slice(first, end).map((near, k) => ({
        number: first + k + 1,
        text: around(near, placeIn(near)),
        isMatch: first + k === i,
      }));
      yield { offset, lines: shown };
    }
    offset += line.length + 1;
  }
}

function folded(text: string): string {
  return text.normalize("NFC").replaceAll("\u00a0", " ").toLowerCase();
}

function around(line: string, at: number): string {
  if (line.length <= LINE_CHARACTERS) return line;
  const start = Math.max(0, at - LINE_CHARACTERS / 3);
  const end = start + LINE_CHARACTERS;
  return `${start > 0 ? "…" : ""}${line.slice(start, end)}${end < line.length ? "…" : ""}`;
}
