import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { loadEarlierRun } from "../nodes/shared/earlier-run.js";
import type { Run } from "../store/runs.js";
import type { Store } from "../store/store.js";
import { readBlocks } from "../text/blocks.js";

const TextBlock = z.object({
  kind: z.enum(["heading", "paragraph", "item", "row", "code"]),
  text: z.string().describe('Plain text. The cells of a row are joined by " | "'),
  page: z.number().optional(),
});

export const SourceText = z.object({ url: z.string(), title: z.string(), blocks: z.array(TextBlock) });
export type SourceText = z.infer<typeof SourceText>;

/** A source of a report, as the run read it. The file or page may have changed since. */
export async function sourceText(store: Store, { id, owner, result }: Run, sourceId: number): Promise<SourceText> {
  if (!result?.manuscript) throw new SourceboundError("conflict", "This run has no report, and so no sources.");
  const isListed = result.sources.some((source) => source.id === sourceId);
  const { readings } = await loadEarlierRun(id, { store, owner });
  const reading = isListed && readings.find(({ source }) => source.id === sourceId);
  if (!reading) throw new SourceboundError("not-found", `This run has no source ${sourceId}. Its result lists them.`);
  const { markdown } = await store.documents.get(reading.hash);
  const blocks = readBlocks(markdown).map(({ kind, text, page }) => ({ kind, text, page }));
  return { url: reading.source.url, title: reading.source.title, blocks };
}
