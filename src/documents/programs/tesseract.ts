import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { SourceboundError } from "../../common/errors.js";
import { OCR_TEXT } from "../../text/blocks.js";
import { escapeText, joinBlocks } from "../formats/escape.js";
import { groupsOf, quantile, runsOf } from "../pdf/lists.js";
import { type Control, findProgram, inTemporaryFolder, runProgram } from "./run-program.js";

/** Reads a PNG, JPEG or TIFF picture. Gives marked Markdown for each of its pages, or "" for one that is not legible. */
type Recognizer = (picture: Uint8Array) => Promise<string[]>;

interface Word {
  page: number;
  paragraph: string;
  line: number;
  left: number;
  right: number;
  height: number;
  /** Out of 100. */
  confidence: number;
  text: string;
}

/** Below this, most words are guesses: the picture is a photograph, handwriting, or in a language not installed. */
const MIN_CONFIDENCE = 60;
const MIN_WORDS = 3;
const DOUBTFUL = 50;
/** Each language slows it down. */
const MAX_LANGUAGES = 4;
/** A gap of this many times the height of the letters parts two cells. */
const CELL_GAP = 2.5;

/** Undefined when Tesseract is not on PATH. */
export function findRecognizer(control: Control): Recognizer | undefined {
  const program = findProgram("tesseract");
  if (!program) return undefined;
  let languages: string | undefined;
  return (picture) =>
    inTemporaryFolder(async (folder) => {
      // Its threads spin while they wait, which on a busy machine is many times slower than one.
      const run = { ...control, folder, env: { OMP_THREAD_LIMIT: "1" } };
      languages ??= languagesIn((await runProgram(program, ["--list-langs"], run)).output);
      const file = join(folder, "picture");
      await writeFile(file, picture);
      const { succeeded, output } = await runProgram(
        program,
        [file, "stdout", "-l", languages, "-c", "tessedit_create_tsv=1"],
        run,
      );
      const pages = succeeded ? groupsOf(wordsIn(output), (word) => word.page) : new Map<number, Word[]>();
      return Array.from({ length: Math.max(0, ...pages.keys()) }, (_, index) =>
        pageMarkdown(pages.get(index + 1) ?? []),
      );
    });
}

function languagesIn(listing: string): string {
  const installed = listing.split(/\r?\n/).filter((name) => /^\w+$/.test(name) && name !== "osd" && name !== "equ");
  if (installed.length === 0)
    throw new SourceboundError(
      "unavailable",
      "Tesseract has no language installed. Install one, such as tesseract-ocr-eng.",
    );
  if (installed.length > MAX_LANGUAGES && installed.includes("eng")) return "eng";
  return installed.slice(0, MAX_LANGUAGES).join("+");
}

function wordsIn(tsv: string): Word[] {
  return tsv.split(/\r?\n/).flatMap((row) => {
    const cells = row.split("\t");
    const [level, page = 0, block, paragraph, line = 0, , left = 0, , width = 0, height = 0, confidence = 0] =
      cells.map(Number);
    const text = cells[11]?.trim();
    return level === 5 && text
      ? { page, paragraph: `${block} ${paragraph}`, line, left, right: left + width, height, confidence, text }
      : [];
  });
}

function pageMarkdown(words: Word[]): string {
  const legible = words.filter(({ text, confidence }) => confidence >= MIN_CONFIDENCE && /[\p{L}\p{N}]/u.test(text));
  if (legible.length < Math.max(MIN_WORDS, words.length / 2)) return "";
  const paragraphs = [...groupsOf(words, (word) => word.paragraph).values()].flatMap((paragraph) => {
    const lines = [...groupsOf(paragraph, (word) => word.line).values()].map(lineText);
    // A row of a table stays apart, so that its figures are not read with those of the next.
    return runsOf(lines, (line, previous) => !line.includes(" | ") && !previous.includes(" | "));
  });
  return joinBlocks(paragraphs.map((lines) => `> ${OCR_TEXT} ${escapeText(joinLines(lines))}`));
}

function lineText(words: Word[]): string {
  const height = quantile(
    words.map((word) => word.height),
    0.75,
  );
  const spelt = words.map(({ text, left, confidence }, index) => {
    const isNewCell = left - (words[index - 1]?.right ?? left) > CELL_GAP * height;
    return `${isNewCell ? "| " : ""}${text}${confidence < DOUBTFUL && /\d/.test(text) ? "(?)" : ""}`;
  });
  return spelt.join(" ");
}

function joinLines(lines: string[]): string {
  return lines
    .join("\n")
    .replace(/(?<=\p{Ll})-\n(?=\p{Ll})/gu, "")
    .replace(/(?<=[\u3000-\u9FFF])\s(?=[\u3000-\u9FFF])/g, "");
}
