import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";

const Truth = z.record(z.string(), z.object({ url: z.string(), type: z.string(), text: z.string() }));

export interface LabelledPage {
  url: string | undefined;
  type: string;
  /** The main content, as the set's authors marked it. */
  truth: string;
  html: string;
}

/** The folder of a set, given the data root or its `pages` folder. */
export function findSet(data: string, name: string): string | undefined {
  return [join(data, "pages", name), join(data, name)].find((folder) => existsSync(join(folder, "truth.json")));
}

export function* pagesIn(folder: string): Generator<LabelledPage> {
  const truths = Truth.parse(JSON.parse(readFileSync(join(folder, "truth.json"), "utf8")));
  for (const [id, { url, type, text }] of Object.entries(truths)) {
    const html = gunzipSync(readFileSync(join(folder, `${id}.html.gz`))).toString();
    yield { url: url || undefined, type, truth: text, html };
  }
}
