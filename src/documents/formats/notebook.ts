import { stripVTControlCharacters } from "node:util";
import { z } from "zod";
import { codeBlock, joinBlocks } from "./escape.js";
import { readFragment } from "./html-fragment.js";
import { read as readMarkdown } from "./markdown.js";
import { type Content, type Input, type LeftOut, unreadable, warningsOf } from "./reader.js";

/** A text may be stored whole or line by line. */
const Text = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(""))]).catch("");
const Output = z.object({ text: Text, ename: Text, evalue: Text, data: z.record(z.string(), Text).catch({}) });
const Cell = z.object({
  cell_type: z.string(),
  source: Text,
  /** Format 3's name for a code cell's source. */
  input: Text,
  outputs: z.array(Output).catch([]),
});
const Notebook = z.object({
  cells: z.array(Cell).optional(),
  worksheets: z.array(z.object({ cells: z.array(Cell) })).catch([]),
  metadata: z
    .object({
      title: Text,
      language_info: z.object({ name: Text }).optional().catch(undefined),
      kernelspec: z.object({ language: Text }).optional().catch(undefined),
    })
    .optional()
    .catch(undefined),
});

const INLINE_PICTURE = /!\[[^\]\n]{0,300}\]\((?:data|attachment):[^)]*\)?|<img\s[^<>]*>/g;

/** A Jupyter notebook: its prose, its code, and what the code printed. */
export function read(input: Input): Content {
  const { data } = Notebook.safeParse(JSON.parse(input.text));
  if (!data) throw unreadable("This notebook's cells are damaged. Open it in Jupyter and save it again.");
  const { cells = data.worksheets.flatMap((sheet) => sheet.cells), metadata } = data;
  const language = metadata?.language_info?.name || metadata?.kernelspec?.language;
  const leftOut: LeftOut = new Set();

  const blocks = cells.flatMap(({ cell_type: type, source, input: code, outputs }) => {
    if (type === "code")
      return [fenced(source || code, language), ...outputs.map((output) => outputMarkdown(output, leftOut))];
    const prose = source.replace(INLINE_PICTURE, "");
    if (prose !== source) leftOut.add("pictures");
    return type === "heading" ? `## ${prose}` : prose.trim();
  });
  const content = readMarkdown({ ...input, text: joinBlocks(blocks) });
  return { ...content, title: metadata?.title || content.title, warnings: warningsOf(leftOut) };
}

function outputMarkdown({ text, ename, evalue, data }: z.infer<typeof Output>, leftOut: LeftOut): string {
  if (ename) return fenced(`${ename}: ${evalue}`);
  const { "text/html": html = "", "text/markdown": markdown, "text/latex": tex, "text/plain": plain = text } = data;
  if (Object.keys(data).some((type) => type.startsWith("image/"))) {
    leftOut.add("pictures");
    return "";
  }
  return markdown?.trim() || readFragment(html).markdown || tex?.trim() || fenced(plain);
}

function fenced(code: string, language?: string): string {
  return code.trim() && codeBlock(stripVTControlCharacters(code).trimEnd(), language);
}
