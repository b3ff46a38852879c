import { type Fingerprint, fingerprint, isCopy } from "../evidence/copies.js";
import { messageOf } from "../state/errors.js";
import type { Candidate, Reading } from "../state/research-state.js";
import { isFile } from "../tools/finder.js";
import { gather } from "./gather.js";
import { readCandidate } from "./read-candidate.js";
import type { Step } from "./step.js";

/** A page as it was met at one address. Its document is in the store. */
export interface Find {
  candidate: Candidate;
  url: string;
  accessedAt: string;
  hash: string;
}

interface Text {
  print: Fingerprint;
  urls: string[];
  /** This round's finds of it, best first. */
  finds: Find[];
}

interface Round {
  /** For each earlier reading, the copies of it that turned up. */
  copiesOfEarlier: Find[][];
  /** Each new text's finds, in order of rank. */
  fresh: Find[][];
  failed: Candidate[];
}

/** Reads candidates until `wanted` texts are in that neither each other nor an earlier reading repeats. */
export async function readRound(
  candidates: Candidate[],
  wanted: number,
  earlier: Reading[],
  step: Step,
): Promise<Round> {
  const { store, runId, signal, deadline } = step;
  const texts: Text[] = [];
  for (const { hash, source } of earlier) {
    texts.push({ print: fingerprint((await store.documents.get(hash)).markdown), urls: [source.url], finds: [] });
  }
  const ranks = new Map(candidates.map((candidate, rank) => [candidate, rank]));
  const rankOf = (find?: Find): number => (find && ranks.get(find.candidate)) ?? 0;
  const failures = new Map<Candidate, string>();

  async function attempt(candidate: Candidate, movedOn: AbortSignal): Promise<boolean> {
    if (signal.aborted || (deadline.aborted && !isLocal(candidate))) return false;
    try {
      const { url, accessedAt, document } = await readCandidate(candidate, AbortSignal.any([movedOn, deadline]), step);
      const find = { candidate, url, accessedAt, hash: await store.documents.put(runId, document) };
      const print = fingerprint(document.markdown);
      const same = texts.find((text) => text.urls.includes(url) || isCopy(text.print, print));
      if (!same) texts.push({ print, urls: [url], finds: [find] });
      same?.urls.push(url);
      same?.finds.push(find);
      same?.finds.sort((a, b) => rankOf(a) - rankOf(b));
      return !same;
    } catch (error) {
      const cutOff = deadline.aborted ? "The time cap cut it off." : "It was slow, and enough other pages were in.";
      failures.set(candidate, movedOn.aborted || deadline.aborted ? cutOff : messageOf(error));
      return false;
    }
  }

  const isAwaited = (candidate: Candidate): boolean => candidate.given === true || isLocal(candidate);
  const pauseFor = (candidate: Candidate): number => (waitsInLine(candidate, candidates) ? step.settings.hostDelay : 0);
  await gather({ items: candidates, wanted, attempt, isAwaited, pauseFor });
  signal.throwIfAborted();
  if (deadline.aborted) step.hitCap("time");

  const failed = candidates.filter((candidate) => failures.has(candidate));
  for (const candidate of failed) step.skip(candidate.url, failures.get(candidate) ?? "");
  const finds = texts.map((text) => text.finds);
  const fresh = finds.slice(earlier.length).sort((a, b) => rankOf(a[0]) - rankOf(b[0]));
  // A race may have brought in more than were wanted. Those stay in reserve, and in the cache.
  return { copiesOfEarlier: finds.slice(0, earlier.length), fresh: fresh.slice(0, wanted), failed };
}

/** Whether a better candidate is on the same host. */
function waitsInLine(candidate: Candidate, candidates: Candidate[]): boolean {
  const origin = `${URL.parse(candidate.url)?.origin}/`;
  const first = candidates.find(({ url }) => url.startsWith(origin));
  return first !== undefined && first !== candidate;
}

function isLocal({ url, hash }: Candidate): boolean {
  return isFile(url) || hash !== undefined;
}
