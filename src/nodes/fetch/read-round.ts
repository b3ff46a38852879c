import { isAbort, messageOf, SourceboundError } from "../../common/errors.js";
import { type Fingerprint, fingerprint, isCopy } from "../../evidence/copies.js";
import type { Candidate, SourceRecord } from "../../state/research-state.js";
import { isFile } from "../../tools/source-gateway.js";
import type { NodeContext } from "../shared/node-context.js";
import { fillSlots } from "./fill-slots.js";
import { readCandidate } from "./read-candidate.js";

/** A page as it was met at one address. Its document is in the store. */
export interface FetchedPage {
  candidate: Candidate;
  url: string;
  accessedAt: string;
  hash: string;
  /** It has further pages on the web. */
  continues: boolean;
}

interface DistinctText {
  print: Fingerprint;
  urls: string[];
  /** This round's finds of it, best first. */
  pages: FetchedPage[];
}

interface RoundResult {
  /** For each earlier reading, the copies of it that turned up. */
  copiesOfEarlier: FetchedPage[][];
  /** Each new text's finds, in order of rank. */
  fresh: FetchedPage[][];
  failed: Candidate[];
}

/** Reads candidates until `wanted` texts are in that neither each other nor an earlier reading repeats. */
export async function readRound(
  candidates: Candidate[],
  wanted: number,
  earlier: SourceRecord[],
  context: NodeContext,
): Promise<RoundResult> {
  const { store, runId, signal, deadline } = context;
  const texts: DistinctText[] = [];
  for (const { hash, source } of earlier) {
    texts.push({ print: fingerprint((await store.documents.get(hash)).markdown), urls: [source.url], pages: [] });
  }
  const ranks = new Map(candidates.map((candidate, rank) => [candidate, rank]));
  const rankOf = (fetched?: FetchedPage): number => (fetched && ranks.get(fetched.candidate)) ?? 0;
  const failures = new Map<Candidate, string>();

  async function attempt(candidate: Candidate, movedOn: AbortSignal): Promise<boolean> {
    if (signal.aborted || (deadline.aborted && !isLocal(candidate))) return false;
    try {
      const { url, accessedAt, document } = await readCandidate(
        candidate,
        AbortSignal.any([movedOn, deadline]),
        context,
      );
      const continues = !isLocal(candidate) && document.metadata.continuesAt !== undefined;
      const fetched = { candidate, url, accessedAt, continues, hash: await store.documents.put(runId, document) };
      const print = fingerprint(document.markdown);
      const same = texts.find((text) => text.urls.includes(url) || isCopy(text.print, print));
      if (!same) texts.push({ print, urls: [url], pages: [fetched] });
      same?.urls.push(url);
      same?.pages.push(fetched);
      same?.pages.sort((a, b) => rankOf(a) - rankOf(b));
      return !same;
    } catch (error) {
      if (!(isAbort(error) || error instanceof SourceboundError)) throw error;
      const cutOff = deadline.aborted ? "The time cap cut it off." : "It was slow, and enough other pages were in.";
      failures.set(candidate, movedOn.aborted || deadline.aborted ? cutOff : messageOf(error));
      return false;
    }
  }

  const isAwaited = (candidate: Candidate): boolean => candidate.given === true || isLocal(candidate);
  const pauseFor = (candidate: Candidate): number =>
    sharesHostWithBetter(candidate, candidates) ? context.settings.hostDelay : 0;
  await fillSlots({ items: candidates, wanted, attempt, isAwaited, pauseFor });
  signal.throwIfAborted();
  if (deadline.aborted) context.hitCap("time");

  const failed = candidates.filter((candidate) => failures.has(candidate));
  for (const candidate of failed) context.skip(candidate.url, failures.get(candidate) ?? "");
  const pages = texts.map((text) => text.pages);
  const fresh = pages.slice(earlier.length).sort((a, b) => rankOf(a[0]) - rankOf(b[0]));
  // A race may have brought in more than were wanted. Those stay in reserve, and in the cache.
  const chosen = await Promise.all(fresh.slice(0, wanted).map((finds) => withFurtherPages(finds, context)));
  signal.throwIfAborted();
  return { copiesOfEarlier: pages.slice(0, earlier.length), fresh: chosen, failed };
}

/** Only once the slots are filled: at a host's pace, a long article would lose the race to any short page. */
async function withFurtherPages(finds: FetchedPage[], context: NodeContext): Promise<FetchedPage[]> {
  const { store, runId, gateway, deadline } = context;
  const [best, ...copies] = finds;
  if (!best?.continues) return finds;
  const first = { url: best.url, accessedAt: best.accessedAt, document: await store.documents.get(best.hash) };
  const { document } = await gateway.fetcher.readRest(first, best.candidate.url, { signal: deadline });
  return [{ ...best, hash: await store.documents.put(runId, document) }, ...copies];
}

/** Whether a better candidate is on the same host. */
function sharesHostWithBetter(candidate: Candidate, candidates: Candidate[]): boolean {
  const origin = `${URL.parse(candidate.url)?.origin}/`;
  const first = candidates.find(({ url }) => url.startsWith(origin));
  return first !== undefined && first !== candidate;
}

function isLocal({ url, hash }: Candidate): boolean {
  return isFile(url) || hash !== undefined;
}
