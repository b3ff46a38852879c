import { addressOf } from "../../operations/address-of.js";
import { ReadRequest, readExcerpt } from "../../operations/read-excerpt.js";
import { shorten } from "../../text/format.js";
import { extentOf, notesPart, partName, RETRACTED } from "../reply.js";
import { defineTool } from "../tool.js";

export const readTool = defineTool({
  name: "read",
  title: "Read a page",
  description:
    "Read a web page, PDF, Office file, paper or repository as Markdown. For a long one, ask for its outline and then a section, or use find. Further calls for the same page come from the cache.",
  effect: "reads",
  isOpenWorld: true,
  schema: ReadRequest,
  async run(request, { setup, signal }) {
    const excerpt = await readExcerpt(setup, { ...request, url: addressOf(request.url, setup.settings) }, signal);
    const { url, format, accessedAt, offset, nextOffset, retracted, text, warnings } = excerpt;
    const part = partName(request);
    const isLong = offset === 0 && nextOffset !== null && !part;
    const header = {
      source: `${url} (${format}, read ${accessedAt.slice(0, 10)})`,
      part,
      ...extentOf(excerpt, "read"),
      hint: isLong && 'To skip ahead, use "outline": true and then "section", or "find".',
      warning: retracted && RETRACTED,
    };
    return [{ header, text: offset === 0 ? `${titleLine(excerpt)}\n\n${text}` : text }, ...notesPart(warnings)];
  },
});

export function titleLine({ title, published }: { title: string; published?: string }): string {
  return `Title: ${shorten(title || "(none)", 200)}${published ? ` (published ${shorten(published, 30)})` : ""}`;
}
