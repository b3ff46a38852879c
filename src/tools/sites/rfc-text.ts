import { escapeLine, escapeText } from "../../documents/formats/escape.js";
import { codeBlock } from "./compose.js";

const FOOTER = /\[Page \d+\]$/;
const RUNNING_HEADER = /^RFC \d+ {2}.* \d{4}$/;
const NUMBERED = /^(?:Appendix )?((?:\d+|[A-Z](?=\.))(?:\.\d+)*)\.? +\S/;
/** Rules, boxes, columns and grammar, whose layout is their meaning. */
const LAID_OUT = /[-+=_|]{3}|\S {4}|^\s*\||^\s*[\w-]+ +=\/? /m;

function toMarkdown(block: string): string {
  const lines = block.split("\n");
  const isFlush = /^\S/.test(block) && lines.slice(1).every((line) => line.startsWith(" "));
  const number = NUMBERED.exec(block)?.[1];
  if (isFlush && lines.length <= (number ? 2 : 1) && !block.includes("..") && !block.includes(". . ")) {
    const level = Math.min(1 + (number?.split(".").length ?? 1), 6);
    return `${"#".repeat(level)} ${escapeText(block)}`;
  }
  if (LAID_OUT.test(block.replace(/^ *\[[\w.-]+\] +/, ""))) return codeBlock(block);
  const prose = lines.map((line) => line.trim()).join("\n");
  const [, bullet, text = ""] = /^([o*-] +)?(.*)/s.exec(prose.replace(/(?<=\w[-/])\n/g, "")) ?? [];
  return (bullet ? "- " : "") + escapeLine(text);
}

/** An RFC's fixed-width text as Markdown: sections as headings, paragraphs unwrapped, page boilerplate gone. */
export function rfcToMarkdown(text: string): string {
  const lines = text
    .split("\n")
    .map((line) => line.replaceAll("\f", "").trimEnd())
    .filter((line) => !FOOTER.test(line) && !RUNNING_HEADER.test(line));
  const blocks: string[] = [];
  for (const block of lines
    .join("\n")
    .trimEnd()
    .split(/\n{2,}/)) {
    const previous = blocks.at(-1) ?? "";
    // A sentence that a page break has cut in two.
    const carriesOn = /^ {3}[a-z]{2}/.test(block) && previous.startsWith(" ") && /[a-z,]/.test(previous.slice(-1));
    if (block.trim()) blocks.push(carriesOn ? `${blocks.pop()}\n${block}` : block.replace(/^\n/, ""));
  }
  return blocks.map(toMarkdown).join("\n\n");
}
