import { isReferencesTitle } from "../draft/reference-list.js";
import { closingEntries } from "./closing-entries.js";

interface Separated {
  /** The report without its footnotes and lists of references. */
  prose: string;
  /** The Markdown of each entry, by its number or `^name`. */
  entries: Map<string, string>;
}

const FENCE = /^\s{0,8}(?:```|~~~)/;
const HEADING = /^ {0,3}(#{1,6})\s+/;
const FOOTNOTE = /^ {0,3}\[(\^[^\]\s]{1,60})\]:/;
const BRACKETED =
  /^\s{0,8}(?:[-*+] +)?(?:<a [^<>]{0,80}><\/a> ?)?[*_]{0,2}(?:\\?[[【]){1,2}(?:source )?(\d{1,4})(?:\\?[\]】]){1,2}(?!\()/i;
const COUNTED = /^ {0,3}(?:[-*+] +)?[*_]{0,2}\(?(\d{1,4})\\?[.)][*_]{0,2}\s/;
const QUOTED = /^> ?/;
const BULLETED = /^[-*+] /;
const DEFINITION = /^ {0,3}\[[^\]^][^\]]{0,200}\]:\s*\S+(?:\s+["'(].*)?$/;
const HAS_ADDRESS = /https?:\/\/|file:\/\/|\b10\.\d{4,9}\//;
const CITES_BY_NUMBER =
  /[[【]\d{1,4}(?![\d\]]*\]\()| \(note 1\)|[.,]¹|\[\\?\[1\\?\]\]\(|\p{L}[.,]\^?\d|[.!?] \d{1,3}(?: \p{Lu}|$)| \d{1,3} [.,]/mu;
const BELOW_ANY_HEADING = 7;

/** Works line by line, because the numbers that a writer gave are lost once a list has been parsed. */
export function separateReferences(markdown: string): Separated {
  const prose: string[] = [];
  const entries = new Map<string, string>();
  let listLevel: number | undefined;
  let open: string | undefined;
  let isCode = false;
  let bullets = 0;

  const lines = markdown.split(/\r\n?|\n/);
  for (const [i, written] of lines.entries()) {
    const line = listLevel ? written.replace(QUOTED, "") : written;
    if (FENCE.test(line)) isCode = !isCode;
    if (isCode || DEFINITION.test(line)) {
      prose.push(...(isCode ? [line] : ["", line]));
      continue;
    }
    const level = HEADING.exec(line)?.[1]?.length;
    if (level && listLevel && level <= listLevel) listLevel = undefined;
    if (isReferencesTitle(line.replace(HEADING, "")) && opensList(lines.slice(i + 1, i + 8))) {
      listLevel = level ?? BELOW_ANY_HEADING;
      open = undefined;
      continue;
    }

    const isListed = listLevel !== undefined;
    const key = keyOf(line, isListed) ?? (isListed && BULLETED.test(line) ? `-${++bullets}` : undefined);
    // In a PDF an entry's address may come as a paragraph of its own.
    const isOwed = isListed && open && HAS_ADDRESS.test(line) && !HAS_ADDRESS.test(entries.get(open) ?? "");
    const breaksOff = level || (line.trim() && !lines[i - 1]?.trim() && !/^\s/.test(line) && !isOwed);
    if (key) open = key;
    else if (breaksOff) open = undefined;
    // Prose after a list with no heading of its own belongs to the report again.
    if (breaksOff && !key && listLevel === BELOW_ANY_HEADING && !HAS_ADDRESS.test(line)) listLevel = undefined;

    if (open) entries.set(open, `${entries.get(open) ?? ""}\n${line.replace(FOOTNOTE, "").trim()}`);
    else if (!listLevel) prose.push(line);
  }
  return numberUntitledList({ prose: prose.join("\n"), entries: numberBullets(entries) });
}

function opensList(nextLines: string[]): boolean {
  return nextLines.some(
    (line) => keyOf(line.replace(QUOTED, ""), true) || BULLETED.test(line) || HAS_ADDRESS.test(line),
  );
}

function keyOf(line: string, isListed: boolean): string | undefined {
  const bracketed = isListed || HAS_ADDRESS.test(line) ? BRACKETED.exec(line) : null;
  return (FOOTNOTE.exec(line) ?? bracketed ?? (isListed ? COUNTED.exec(line) : null))?.[1]?.toLowerCase();
}

/** Bullets are numbered by their order, but only in a report that numbers no entry itself. */
function numberBullets(entries: Map<string, string>): Map<string, string> {
  if ([...entries.keys()].some((key) => /^\d/.test(key))) return entries;
  return new Map([...entries].map(([key, entry]) => [key.replace(/^-/, ""), entry]));
}

/** A closing numbered list of addresses is the references, whatever its title, if the text cites by number. */
function numberUntitledList({ prose, entries }: Separated): Separated {
  const lines = prose.split("\n");
  const hasFootnotes = prose.includes(" (note 1)");
  // Of a Word file's footnotes, some name a book.
  const isEntry = (line: string): boolean => COUNTED.test(line) && (hasFootnotes || HAS_ADDRESS.test(line));
  const start = lines.findLastIndex((line) => line.trim() && !isEntry(line)) + 1;
  const text = lines.slice(0, start).join("\n");
  if (entries.has("1") || !CITES_BY_NUMBER.test(text)) return { prose, entries };
  const closing = closingEntries(prose);
  if (closing.entries.size > 0 && !hasFootnotes)
    return { prose: closing.prose, entries: new Map([...entries, ...closing.entries]) };
  const listed = lines.slice(start).map((line): [string, string] => [COUNTED.exec(line)?.[1] ?? "", line]);
  return { prose: text, entries: new Map([...entries, ...listed]) };
}
