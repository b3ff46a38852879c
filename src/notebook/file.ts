// The one file to which a notebook exports. Whoever wrote a file that we read is not trusted.
import { z } from "zod";
import { messageOf, SourceboundError } from "../common/errors.js";
import { identifier } from "../config/fields.js";
import { SavedPage, SavedRun } from "../state/notebook.js";
import { reportKey } from "../store/feedback.js";
import type { Contents } from "../store/notebooks.js";
import { urlKey } from "../text/url.js";

const FORMAT = "sourcebound-notebook";
/** Raised when an older reader would misread the file. A field that it can ignore needs no new version. */
const VERSION = 1;

export const MAX_FILE_BYTES = 200e6;
const MAX_ENTRIES = 50_000;
/** Within one source or run. Each faulty value costs memory to report, so their number is bounded before parsing. */
const MAX_VALUES = 500_000;

const Heading = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });
const entries = z.array(z.unknown()).max(MAX_ENTRIES, { error: `a list of at most ${MAX_ENTRIES} entries` });
const Outline = z.object({ name: identifier, runs: entries, sources: entries });
/** Written only where it is true. So trusting one's own export does not vouch for what others wrote. */
const Origin = {
  imported: z
    .boolean()
    .optional()
    .overwrite((imported) => imported || undefined),
};
const FileRun = SavedRun.extend(Origin);
const FilePage = SavedPage.extend(Origin);

export function writeNotebookFile(name: string, { runs, pages }: Contents): string {
  // A notebook that is all someone else's exports as the file that it came from.
  const isMixed = [...runs, ...pages].some(({ imported }) => !imported);
  const [Run, Page] = isMixed ? [FileRun, FilePage] : [SavedRun, SavedPage];
  const contents = { runs: Run.array().parse(runs), sources: Page.array().parse(pages) };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, name, ...contents }, null, 2)}\n`;
}

export function readNotebookFile(text: string): Contents & { name: string } {
  assertImportable(Buffer.byteLength(text));
  const json = parseOrRefuse(text);
  const { data: heading } = Heading.safeParse(json);
  if (!heading) throw refusal(`it lacks "format": "${FORMAT}" and a version`);
  if (heading.version > VERSION) {
    const problem = `The notebook file has version ${heading.version}, and this sourcebound reads up to ${VERSION}.`;
    throw new SourceboundError("usage", `${problem} Upgrade sourcebound.`);
  }
  const { name, runs, sources } = parsePart(Outline, json, []);
  return {
    name,
    runs: parseEntries("runs", runs, FileRun, reportKey),
    pages: parseEntries("sources", sources, FilePage, ({ url }) => urlKey(url)),
  };
}

export function assertImportable(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const limit = `${MAX_FILE_BYTES / 1e6} MB`;
  throw new SourceboundError("too-large", `The notebook file is over ${limit}. Take some of its sources out.`);
}

function parseOrRefuse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw refusal(`it is not whole JSON (${messageOf(error).slice(0, 120)})`);
  }
}

function parseEntries<T>(list: string, items: unknown[], schema: z.ZodType<T>, keyOf: (entry: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.map((item, i) => {
    if (isOversized(item)) throw refusal(`${list}.${i} holds more than ${MAX_VALUES} values`);
    const entry = parsePart(schema, item, [list, i]);
    if (seen.has(keyOf(entry))) throw refusal(`${list}.${i} repeats an earlier entry`);
    seen.add(keyOf(entry));
    return entry;
  });
}

function isOversized(entry: unknown): boolean {
  const values = [entry];
  for (const value of values) {
    if (typeof value !== "object" || value === null) continue;
    for (const inner of Object.values(value)) if (values.push(inner) > MAX_VALUES) return true;
  }
  return false;
}

function parsePart<T>(schema: z.ZodType<T>, value: unknown, path: PropertyKey[]): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const { path: inner = [], message = "" } = parsed.error.issues[0] ?? {};
  const place = [...path, ...inner].join(".");
  // Our own messages name what is wanted; zod's are whole sentences.
  throw refusal(/^[A-Z]/.test(message) ? `${place} is wrong (${message})` : `${place} must be ${message}`);
}

function refusal(fault: string): SourceboundError {
  const wayOut = 'Nothing was imported. "sourcebound notebook export" writes such a file.';
  return new SourceboundError("usage", `This is not a valid notebook file: ${fault}. ${wayOut}`);
}
