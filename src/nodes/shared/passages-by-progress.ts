import type { Passage } from "../../retrieval/passages.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Store } from "../../store/store.js";
import { loadPassages } from "./load-passages.js";

export interface SourcePassage {
  sourceId: number;
  passage: Passage;
}

/** The passages of all that was fetched, parted by whether a model has been shown them. */
export async function passagesByProgress(
  { readings, notes }: Pick<ResearchState, "readings" | "notes">,
  store: Store,
): Promise<{ read: SourcePassage[]; unread: SourcePassage[] }> {
  const read: SourcePassage[] = [];
  const unread: SourcePassage[] = [];
  for (const { source, hash } of readings) {
    const own = notes[source.id];
    // Notes that name no passages are final: the page was set aside, or read by rules.
    if (own && !own.read) continue;
    const shown = new Set(own?.read);
    for (const passage of await loadPassages(hash, store)) {
      (shown.has(passage.position) ? read : unread).push({ sourceId: source.id, passage });
    }
  }
  return { read, unread };
}
