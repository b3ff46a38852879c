import { z } from "zod";
import { groupBy, interleave } from "../../../common/arrays.js";
import { SourceboundError } from "../../../common/errors.js";
import { keySentences } from "../../../evidence/key-sentences.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import { createIndex } from "../../../retrieval/bm25.js";
import type { Passage } from "../../../retrieval/passages.js";
import { type Fact, NO_NOTES, type Notes, type ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { NotesTask } from "../../analyst.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { offerLinks } from "./links.js";
import { lenientArray, lenientInt, lenientInts, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";
import {
  describeBrief,
  describePassages,
  describeSource,
  describeSubQuestions,
  headingOf,
  UNTRUSTED,
} from "./shared.js";

/** One call's share of a source. */
export interface NotesWindow {
  /** Best first: what does not fit is left from the end. */
  passages: Passage[];
  /** Parts of the source that nobody has read, which the model may ask for. */
  unread: Passage[];
}

const MAX_UNREAD_PARTS = 20;

const SYSTEM = `You take notes on one source for a research report. The writer will see only the passages that you pick. ${UNTRUSTED}

- notes: one for each numbered passage that the report could use: a fact, figure, rule, condition, exception or warning that bears on the brief. Most useful first. Skip the rest; if none serves, reply {"notes": []}.
- point: what the passage adds, in about 25 words, with its names and figures. Use nothing but the source.
- status: if the source says that it is a draft, superseded or outdated, or has an interest in the matter, a few words on that. Else "".
- readNext: the numbers of listed unread parts that the brief needs. leads: up to three listed links, by their exact text, that it needs.

Reply with JSON only:
{"notes": [{"passage": 1, "subQuestion": 1, "point": ""}], "status": "", "readNext": [], "leads": []}`;

const Note = z.object({ passage: z.coerce.number().int().catch(0), subQuestion: lenientInt, point: lenientString });
const Reply = z.object({
  notes: lenientArray(Note),
  status: lenientString,
  readNext: lenientInts,
  leads: lenientStrings,
});

/** Notes point at passages by number, so a model cannot misquote, and pays nothing to copy. */
export async function takeNotes(
  bound: BoundModel,
  task: NotesTask,
  window: NotesWindow,
  today: string,
): Promise<Notes> {
  const { map, source, document, foundBy } = task;
  const links = offerLinks(document.links, source.url, [...foundBy, ...map.subQuestions.map(({ text }) => text)]);
  const parts = partsToOffer(window.unread, map);
  let shown: Passage[] = [];

  function user(room: number): string {
    const brief = `${describeBrief(map, today, room)}\n\n${describeSubQuestions(map, room)}`;
    const partLabels = parts.map(
      ([first], i) => `${i + 1}. ${shorten(first?.headings.slice(-2).join(" › ") ?? "", 80)}`,
    );
    const title = `Source: ${describeSource(source)}`;
    const offers = [
      listed("Unread parts", partLabels, room / 16),
      listed("Links", [...links.keys()], room / 16),
    ].flat();
    const left = room - estimateTokens(brief + title + offers.join("")) - OVERHEAD_TOKENS;
    shown = takeWithin(window.passages, left, passageText);
    // Sending one anyway makes the prompt too long, which is reported as that.
    if (shown.length === 0) shown = window.passages.slice(0, 1);
    const passages = describePassages(shown.map((passage) => ({ id: passage.position + 1, passage })));
    return `${brief}\n\n${fenceUntrusted([title, ...passages, ...offers].join("\n"))}`;
  }

  const outputTokens = Math.min(3000, 200 + 70 * window.passages.length);
  const reply = await askJson(bound, "source_notes", Reply, { system: SYSTEM, user, outputTokens });
  const facts = [...groupBy(reply.notes, ({ passage }) => passage - 1)].flatMap(([position, notes], rank) => {
    const passage = shown.find((candidate) => candidate.position === position);
    return passage ? toFact(passage, notes, rank, map) : [];
  });
  if (facts.length === 0 && reply.notes.length > 0) {
    throw new SourceboundError(
      "unavailable",
      `${bound.connection.model.name} took notes on passages that it was not shown.`,
    );
  }
  return {
    ...NO_NOTES,
    facts,
    status: shorten(reply.status, 160) || undefined,
    leads: uniqueLines(reply.leads, 5).map((lead) => links.get(lead) ?? lead),
    read: shown.map(({ position }) => position),
    readNext: reply.readNext.flatMap((number) => parts[number - 1] ?? []).map(({ position }) => position),
  };
}

/** The unread passages by their heading. Where there are too many to list, those nearest the sub-questions come first. */
function partsToOffer(unread: Passage[], { subQuestions }: ResearchPlan): Passage[][] {
  const parts = [...groupBy(unread, headingOf)].flatMap(([heading, passages]) => (heading ? [passages] : []));
  if (parts.length <= MAX_UNREAD_PARTS) return parts;
  const index = createIndex(parts, (passages) => passages.map(passageText).join("\n"));
  const rankings = subQuestions.map(({ text }) => index.search(text).map(({ item }) => item));
  return [...new Set([...interleave(rankings), ...parts])].slice(0, MAX_UNREAD_PARTS);
}

/** The most that one passage adds to a prompt. */
export function passageText(passage: Passage): string {
  return describePassages([{ id: passage.position + 1, passage }]).join("\n");
}

export function toFact(
  passage: Passage,
  notes: Omit<z.infer<typeof Note>, "passage">[],
  rank: number,
  map: ResearchPlan,
): Fact {
  const point = shorten(notes.map((note) => note.point).join(" "), 400);
  const subQuestion = map.subQuestions.find(({ id }) => id === notes[0]?.subQuestion) ?? map.subQuestions[0];
  const [quote = passage.text] = keySentences(passage.text, point || (subQuestion?.text ?? ""));
  return {
    quote,
    statement: point || quote,
    subQuestion: subQuestion?.id ?? 1,
    relevance: 1 / (1 + rank / 10),
    heading: passage.headings.at(-1),
    passage: passage.position,
  };
}

function listed(label: string, items: string[], tokens: number): string[] {
  const fitting = takeWithin(items, tokens, (item) => item);
  return fitting.length > 0 ? [`${label}: ${fitting.join(" | ")}`] : [];
}
