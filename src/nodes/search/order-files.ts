import { isRecoverable } from "../../common/errors.js";
import { type Passage, splitPassages } from "../../retrieval/passages.js";
import type { Candidate, ResearchState } from "../../state/research-state.js";
import { isFile } from "../../tools/source-gateway.js";
import { loadPassages, searchableText } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { pagesForRound } from "../shared/pages-for-round.js";

const FILES_PER_SLOT = 4;
const MAX_FILES = 80;
/** What a file's best, second and third passage count for. */
const PASSAGE_WEIGHTS = [1, 0.3, 0.15];
/** A query that a chosen file serves still gains this share from a second one. */
const SECOND_OPINION = 0.15;

/**
 * Looking into a file costs nothing, but each one that a model reads takes a place under the source cap. So files are
 * ordered by their passages: next comes the one that adds most to the queries that those before it serve worst.
 */
export async function orderFiles(
  candidates: Candidate[],
  state: ResearchState,
  context: NodeContext,
): Promise<Candidate[]> {
  const { queries, readings } = state;
  const slots = pagesForRound(state, context.settings);
  const files = candidates.filter(({ url }) => isFile(url)).slice(0, Math.min(MAX_FILES, slots * FILES_PER_SLOT));
  if (!context.model || files.length <= slots || queries.length < 2) return candidates;

  const known = await Promise.all(readings.map(({ hash }) => loadPassages(hash, context.store)));
  const offered = await Promise.all(files.map(({ url }) => context.enqueue(() => passagesIn(url, context))));
  const all = [...offered, ...known].flatMap((passages, file) => passages.map((passage) => ({ file, passage })));
  const rankings = await context.ranker.rank(all, ({ passage }) => searchableText(passage), queries);

  // For each file, how well it serves each query.
  const worth = [...offered, ...known].map(() => queries.map(() => 0));
  for (const [query, ranking] of rankings.entries()) {
    const counted = new Map<number, number>();
    for (const { item, score } of ranking) {
      const rank = counted.get(item.file) ?? 0;
      counted.set(item.file, rank + 1);
      const row = worth[item.file] ?? [];
      row[query] = (row[query] ?? 0) + (PASSAGE_WEIGHTS[rank] ?? 0) * (score / (ranking[0]?.score ?? 1)) ** 2;
    }
  }

  const ordered = greedyOrder(worth.slice(0, files.length), worth.slice(files.length)).flatMap((i) => files[i] ?? []);
  // Web pages keep their places among the files.
  return candidates.map((candidate) => (files.includes(candidate) ? (ordered.shift() ?? candidate) : candidate));
}

function greedyOrder(offered: number[][], known: number[][]): number[] {
  let served = offered[0]?.map((_, query) => Math.max(0, ...known.map((row) => row[query] ?? 0))) ?? [];
  const gainOf = (file: number): number =>
    served.reduce((sum, best, query) => {
      const worth = offered[file]?.[query] ?? 0;
      return sum + Math.max(0, worth - best) + (worth >= best * 0.7 ? SECOND_OPINION * worth : 0);
    }, 0);

  const left = offered.map((_, file) => file);
  const order: number[] = [];
  while (left.length > 0) {
    const gains = left.map(gainOf);
    const [next = 0] = left.splice(gains.indexOf(Math.max(...gains)), 1);
    order.push(next);
    served = served.map((best, query) => Math.max(best, offered[next]?.[query] ?? 0));
  }
  return order;
}

async function passagesIn(url: string, { gateway, signal }: NodeContext): Promise<Passage[]> {
  try {
    return splitPassages((await gateway.read(url, { signal })).document.markdown);
  } catch (error) {
    // It fails again in fetch, which says why.
    if (isRecoverable(error)) return [];
    throw error;
  }
}
