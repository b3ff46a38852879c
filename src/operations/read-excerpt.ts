import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { ExcerptRequest, excerptOf } from "../documents/excerpt.js";
import type { Setup } from "../graph/runtime/services.js";
import { Publication } from "../state/document.js";
import { openStore } from "../store/store.js";
import { createSourceGateway } from "../tools/source-gateway.js";

export const ReadRequest = z.strictObject({
  url: z.string().min(1).max(8000).describe("An http(s) address, or a file: address that a search returned"),
  ...ExcerptRequest.shape,
  fresh: z.boolean().optional().describe("Fetch it again instead of using the cache"),
});
export type ReadRequest = z.infer<typeof ReadRequest>;

export const Excerpt = Publication.extend({
  url: z.string().describe("After redirects"),
  title: z.string(),
  accessedAt: z.string(),
  format: z.string(),
  text: z.string(),
  offset: z.number(),
  nextOffset: z.number().nullable().describe("Where the rest begins; null at the end"),
  totalCharacters: z.number().describe("Of the whole part that was asked for"),
  warnings: z.array(z.string()),
});
export type Excerpt = z.infer<typeof Excerpt>;

/** A bounded part of a web page, or of a file in the operator's folders. It calls no model, and so costs nothing. */
export async function readExcerpt({ settings }: Setup, request: ReadRequest, signal?: AbortSignal): Promise<Excerpt> {
  const gateway = createSourceGateway({ settings, store: await openStore(settings), signal });
  const { url, accessedAt, document } = await gateway.read(request.url.trim(), { signal, fresh: request.fresh });
  const { title, format, markdown, metadata, warnings } = document;
  if (!markdown.trim()) throw new SourceboundError("unreadable", warnings[0] ?? "It holds no text.");

  const excerpt = excerptOf(markdown, request);
  const about = { url, title, accessedAt, format, ...Publication.parse(metadata) };
  return { ...about, ...excerpt, warnings: [...warnings, ...excerpt.warnings] };
}
