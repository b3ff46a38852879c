import { messageOf } from "../../common/errors.js";
import { checkNesting } from "../limits.js";
import { type Data, dataMarkdown } from "./data.js";
import { type Content, type Input, unreadable } from "./reader.js";

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"?`;
const COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
const TOKEN = new RegExp(String.raw`${STRING}|${COMMENT}|-?Infinity|NaN|-?\d[\d.eE+-]*|\S`, "g");

export function read({ text }: Input): Content {
  const { value, warnings } = parseJsonOrLines(strict(text));
  const data = toData(value, 0);
  const title = typeof data === "string" ? undefined : data.find(({ name }) => name === "title")?.value;
  return { title: typeof title === "string" ? title : undefined, markdown: dataMarkdown(data), warnings };
}

/**
 * Drops comments and trailing commas, as editors allow them, and quotes the numbers that
 * parsing would change, such as 1.10 or a twenty-digit id. Lines keep their numbers.
 */
function strict(text: string): string {
  const edits: { at: number; length: number; text: string }[] = [];
  let comma: number | undefined;
  for (const { 0: token, index: at } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) {
      edits.push({ at, length: token.length, text: token.replace(/[^\n]/g, "") });
      continue;
    }
    if (comma !== undefined && (token === "]" || token === "}")) edits.push({ at: comma, length: 1, text: "" });
    comma = token === "," ? at : undefined;
    if (wouldChange(token)) edits.push({ at, length: token.length, text: `"${token}"` });
  }
  let from = 0;
  let edited = "";
  for (const edit of edits.sort((a, b) => a.at - b.at)) {
    edited += text.slice(from, edit.at) + edit.text;
    from = edit.at + edit.length;
  }
  return edited + text.slice(from);
}

function wouldChange(token: string): boolean {
  return /^(?:-?\d|-?Infinity|NaN)/.test(token) && JSON.stringify(Number(token)) !== token;
}

function parseJsonOrLines(json: string): { value: unknown; warnings: string[] } {
  const whole = attempt(json);
  if ("value" in whole) return { value: whole.value, warnings: [] };

  const lines = json.split("\n").flatMap((line, i) => (line.trim() ? { line, number: i + 1 } : []));
  if (!("value" in attempt(lines[0]?.line ?? ""))) throw invalid(json, whole.error);
  const values: unknown[] = [];
  for (const { line, number } of lines) {
    const parsed = attempt(line);
    if ("value" in parsed) values.push(parsed.value);
    else if (number === lines.at(-1)?.number) {
      // A log that is still being written ends within a record.
      return { value: values, warnings: [`The last line, ${number}, is not valid JSON and was left out.`] };
    } else throw unreadable(`Line ${number} is not valid JSON. Mend or remove it.`, parsed.error);
  }
  return { value: values, warnings: [] };
}

function attempt(json: string): { value: unknown } | { error: unknown } {
  try {
    return { value: JSON.parse(json) };
  } catch (error) {
    return { error };
  }
}

function invalid(json: string, cause: unknown): Error {
  const message = messageOf(cause);
  const position = Number(/position (\d+)/.exec(message)?.[1] ?? Number.NaN);
  if (/end of JSON/.test(message) || position >= json.trimEnd().length) {
    return unreadable("The JSON is cut short. Get a complete copy.", cause);
  }
  const place = Number.isNaN(position) ? "" : ` at line ${json.slice(0, position).split("\n").length}`;
  const detail = message.replace(/ (in|after) JSON.*|, (\.{3})?".*/s, "");
  return unreadable(`The JSON is not valid${place} (${detail}). Mend it, or save it as .txt.`, cause);
}

function toData(value: unknown, depth: number): Data {
  checkNesting(depth);
  if (Array.isArray(value)) return value.map((item) => ({ value: toData(item, depth + 1) }));
  if (value === null || typeof value !== "object") return String(value);
  return Object.entries(value).map(([name, item]) => ({ name, value: toData(item, depth + 1) }));
}
