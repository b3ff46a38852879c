import { readBlocks } from "../text/blocks.js";
import { oneLine, shorten } from "../text/format.js";

const RETIRED = "super[sc]eded|deprecated|withdrawn|obsoleted?|retired|rescinded|revoked|repealed|archived";
const NOT_IN_FORCE = `draft|${RETIRED}|replaced|rejected|proposed|expired|historic(?:al)?|outdated|entwurf|borrador|brouillon`;
const MENTION = new RegExp(NOT_IN_FORCE, "i");
/** "Working Draft" and "Superseded by 12", but not "Final (was a draft)" or "Not deprecated". */
const VALUE = new RegExp(String.raw`^\W{0,4}(?:(?!not?\b)[\w'’]+[ -]){0,3}(?:${NOT_IN_FORCE})\b`, "i");
const IN_FORCE = /^\W{0,4}(?:accepted|active|approved|current|published|stable|in force|final(?! draft))/i;
const LABEL = String.raw`(?:(?:document|doc|publication|policy|spec) )?status(?: of this \w+)?`;
const FIELD = new RegExp(String.raw`(?:^|[|·;,.] | {2})${LABEL} ?(?:[:：]|\|) *([^|·;]*)`, "i");
const LONE_LABEL = new RegExp(`^${LABEL} ?:?$`, "i");
const SUCCESSOR = /^(?:super[sc]eded|obsoleted|replaced)[ _-]by ?[:|]? +(?!none\b|n\/a\b|null\b)\w.{0,60}?(?= {2}|$)/i;
/** A stamp stands alone, or ahead of a dash, a date or a version. */
const STAMP = new RegExp(
  String.raw`^[\W_]{0,4}((?:(?:W3C|working|editor['’]s|internet|preliminary|final|confidential|first public|consultation)[ -]){0,3}(?:draft|${RETIRED}))` +
    String.raw`(?:[\W_]{0,4}$| {2}| [-–—|] |[,:] (?:not |do not |for |\d)| (?:v\d|\d[\d.]*(?: \p{L}+ \d{4})?$|for (?:comment|review|discussion|consultation)))`,
  "iu",
);
const NOTICE = new RegExp(
  String.raw`^(?:\W{0,4}\w+[:!.] )?\W{0,4}This (?:[\w-]+ ){0,2}?(?:document|page|version|specification|standard|policy|guidance|guideline|guide|publication|report|article|paper|memo|proposal|procedure|RFC|PEP|ADR) ` +
    String.raw`(?:is|was|has been) (?:now |still )?(?:an? )?((?:draft|${RETIRED}|replaced|outdated)\b(?: by (?:[^.,;]|\.\d){1,60})?)`,
  "i",
);
const IN_TITLE = new RegExp(String.raw`[[(](draft|${RETIRED})[\])]|^(draft|${RETIRED})(?::| [-–—]) `, "i");

const OPENING = { characters: 2500, lines: 30 };
const TOP_LINES = 3;
const STAMP_LINES = 10;
const MAX_STATUS = 80;

/** The value of a status field, if it says that the document is not in force. */
export function statedStatus(value: string | undefined): string | undefined {
  const text = oneLine(value?.slice(0, 300) ?? "").split(/\.(?: |$)/)[0] ?? "";
  return VALUE.test(text) && !IN_FORCE.test(text) ? shorten(text, MAX_STATUS) : undefined;
}

/** The status that the lines of a document's head give: in a field, as a stamp, or in a sentence about itself. */
export function statusInLines(lines: string[]): string | undefined {
  const texts = lines.map((line) => line.trim().slice(0, 300));
  const successor = texts
    // Further down, a bare "Superseded by" may be about a function or a rule.
    .filter((line, index) => index < TOP_LINES || /^\S+[ _-]by ?[:|]/i.test(line))
    .map((line) => SUCCESSOR.exec(line)?.[0])
    .find(Boolean);
  if (successor) return oneLine(successor.replace(/[ _-]by ?[:|]?/i, " by "));
  for (const [index, line] of texts.entries()) {
    const field = LONE_LABEL.test(line) ? texts[index + 1] : FIELD.exec(line)?.[1];
    // A field that says "Accepted" settles the matter, whatever follows.
    if (field) return statedStatus(field);
    const stated = (index < STAMP_LINES ? STAMP.exec(line)?.[1] : undefined) ?? NOTICE.exec(line)?.[1];
    if (stated) return shorten(stated, MAX_STATUS);
  }
  return undefined;
}

/** The status that a document's title or opening gives. What its later sections say is about other things. */
export function statusOf(title: string, markdown: string): string | undefined {
  const [, inBrackets, asPrefix] = IN_TITLE.exec(title.slice(0, 300)) ?? [];
  const opening = markdown.slice(0, OPENING.characters);
  if (!MENTION.test(opening)) return inBrackets ?? asPrefix;
  const lines: string[] = [];
  for (const [index, block] of readBlocks(opening).entries()) {
    const opensSection = block.kind === "heading" && index > 2 && !LONE_LABEL.test(block.text);
    if (opensSection) break;
    // A table with a column of statuses lists other things.
    if (block.kind === "code" || (block.kind === "row" && block.text.split(" | ").length > 2)) continue;
    const written = opening.slice(block.start, block.end).split("\n");
    const isFields = block.kind === "paragraph" && written.length > 1 && written.some((line) => /:| {2}\S/.test(line));
    if (isFields) lines.push(...written.map((line) => line.replace(/[*`>]|\]\([^()]*\)|\[/g, "")));
    else lines.push(block.text);
  }
  return statusInLines(lines.slice(0, OPENING.lines)) ?? inBrackets ?? asPrefix;
}
