import { groupBy } from "../../common/arrays.js";
import { EFFORT_PRESETS } from "../../config/effort.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { affordableTokens } from "../shared/affordable-tokens.js";
import { isRewording } from "../shared/earlier-run.js";
import { searchableText } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { passagesByProgress, type SourcePassage } from "../shared/passages-by-progress.js";
import { choosePassages, sizeOf } from "./choose-passages.js";

const SIMPLE_READING = 30_000;
/** Of what is left to read; the last round may use it all. */
const ROUND_SHARE = 0.55;
/** With this much room, all of the usual shortlist is read whatever its meaning. That then decides only what comes first. */
const ROOMY = { characters: 70_000, shortlist: 24 };
const CHARACTERS_PER_TOKEN = 3.5;
/** The instructions and the brief, which each source's call repeats. */
const TOKENS_PER_CALL = 1000;

/** Shares this round's reading among the new pages and the unread parts of earlier ones. */
export async function assignReading(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  if (!context.model || state.stopReason) return { assignments: null, hasUnread: false };
  const { map, round, readings } = state;
  if (isRewording(map)) return { assignments: [], hasUnread: false };
  // A retriever's source that has grown is split anew, so all of it counts as unread.
  const notes = Object.fromEntries(
    Object.entries(state.notes).filter(([id]) => readings[Number(id) - 1]?.round !== round),
  );
  const { read, unread } = await passagesByProgress({ readings, notes }, context.store);
  const fresh = new Set(readings.filter(({ source }) => !notes[source.id]).map(({ source }) => source.id));

  const queries = [...new Set([...state.queries, ...(round <= 1 ? map.subQuestions.map(({ text }) => text) : [])])];
  const allowance = await allowanceFor(state, read, fresh.size, context);
  const shortlist = allowance >= ROOMY.characters ? ROOMY.shortlist : undefined;
  const rankings = await context.ranker.rank(unread, ({ passage }) => searchableText(passage), queries, { shortlist });
  const chosen = choosePassages({
    unread,
    read,
    rankings,
    requested: unread.filter(({ sourceId, passage }) => notes[sourceId]?.readNext?.includes(passage.position)),
    fresh,
    named: new Set(readings.filter(({ source }) => isNamed(source.url, state)).map(({ source }) => source.id)),
    allowance,
  });

  // A page without facts becomes a source if it gives one, so each needs a place under the cap.
  const bySource = groupBy(chosen, ({ sourceId }) => sourceId);
  const secondTries = [...bySource.keys()].filter((id) => notes[id]?.facts.length === 0);
  const places = Math.max(0, context.settings.maxSources + (state.inherited ?? 0) - state.sources.length - fresh.size);
  for (const id of secondTries.slice(places)) bySource.delete(id);

  const assignments = readings.flatMap(({ source: { id } }) => {
    const passages = bySource.get(id)?.map(({ passage }) => passage.position);
    return passages || fresh.has(id) ? { sourceId: id, passages: passages ?? [] } : [];
  });
  return { assignments, hasUnread: chosen.length < unread.length };
}

function isNamed(url: string, { links }: ResearchState): boolean {
  return links.some((link) => link.given && link.url === url);
}

/** In characters. A budget above a dollar buys more reading, and one that is nearly spent less. */
async function allowanceFor(
  state: ResearchState,
  read: SourcePassage[],
  calls: number,
  context: NodeContext,
): Promise<number> {
  const { effort, budget, depth } = context.settings;
  const share = state.round >= depth ? 1 : ROUND_SHARE;
  const left = EFFORT_PRESETS[effort].reading * Math.max(1, budget) - sizeOf(read);
  const wanted = state.map.requirements?.isSimple && effort !== "deep" ? Math.min(SIMPLE_READING, left) : left * share;
  const tokens = (await affordableTokens("extract", "fast", context)) * share - calls * TOKENS_PER_CALL;
  return Math.min(wanted, tokens * CHARACTERS_PER_TOKEN);
}
