import { hasCode } from "../../common/errors.js";
import type { Passage } from "../../retrieval/passages.js";
import { type Fact, NO_NOTES, Notes } from "../../state/findings.js";
import type { Cache } from "../../store/cache.js";
import { coverage, terms } from "../../text/terms.js";
import type { NotesTask } from "../analyst.js";
import { type ModelSet, materialRoom, tryModel } from "./model-set.js";
import { splitByTokens, takeWithin } from "./prompts/fit.js";
import { type NotesWindow, passageText, takeNotes, toFact } from "./prompts/notes.js";

/** Whose notes they are. They echo the sub-questions, which a caller may have written, so callers share none. */
export interface NotesScope {
  cache: Cache;
  owner: string;
  today: string;
}

/** Shown more at once, models skim. */
const MAX_WINDOW_TOKENS = 12_000;
/** Below this, the instructions and the brief that each call repeats cost more than a smaller window saves. */
const MIN_WINDOW_TOKENS = 1500;
/** A small model on a slow machine reads the best of a long source, not all of it. */
const MAX_WINDOWS = { small: 3, large: 12 };
/** A passage with this share of a sub-question's terms is kept, even if the model found nothing in the source. */
const PLAIN_MATCH = 0.8;

/** A model's notes on the assigned passages, read in windows. Undefined if it could read none of them. */
export async function readSource(models: ModelSet, task: NotesTask, scope: NotesScope): Promise<Notes | undefined> {
  const windows = windowsOf(task, Math.min(MAX_WINDOW_TOKENS, materialRoom(models.fast)));
  let refusal: unknown;
  const take = (window: NotesWindow): Promise<Notes> =>
    cachedNotes(models, task, window, scope).catch((error: unknown) => {
      if (!hasCode(error, "refused")) throw error;
      refusal = error;
      return NO_NOTES;
    });
  const outcomes = await Promise.all(
    windows.map((window) => tryModel(models, "Some notes were taken by rules instead.", () => take(window))),
  );
  // Its text would trip the provider's filter in every later prompt.
  if (refusal) throw refusal;

  const taken = outcomes.filter((notes) => notes !== undefined);
  if (taken.length === 0) return undefined;
  const facts = taken.flatMap((notes) => notes.facts);
  const passedOver = windows.filter((_, i) => facts.length === 0 || !outcomes[i]).flatMap(({ passages }) => passages);
  return {
    ...NO_NOTES,
    facts: [...facts, ...plainMatches(passedOver, task)],
    status: taken.find(({ status }) => status)?.status,
    leads: taken.flatMap(({ leads }) => leads),
    read: taken.flatMap(({ read = [] }) => read),
    readNext: taken.flatMap(({ readNext = [] }) => readNext),
  };
}

function windowsOf({ reading }: NotesTask, tokens: number): NotesWindow[] {
  const { passages = [], assigned = [], read = [], maxWindowTokens = tokens } = reading ?? {};
  const maxWindows = tokens < MAX_WINDOW_TOKENS / 2 ? MAX_WINDOWS.small : MAX_WINDOWS.large;
  const wished = assigned.flatMap((position) => passages[position] ?? []);
  const chosen = takeWithin(wished, Math.max(1000, tokens * maxWindows), passageText);

  const met = new Set([...read, ...chosen.map(({ position }) => position)]);
  const unread = passages.filter(({ position }) => !met.has(position));
  const inOrder = chosen.toSorted((a, b) => a.position - b.position);
  const windowTokens = Math.min(tokens, Math.max(MIN_WINDOW_TOKENS, maxWindowTokens));
  return splitByTokens(inOrder, windowTokens, passageText).map((batch, i) => ({
    passages: chosen.filter((passage) => batch.includes(passage)),
    unread: i === 0 ? unread : [],
  }));
}

/** Notes are paid for once for the same passages, sub-questions and model, whichever of an owner's runs needs them. */
async function cachedNotes(models: ModelSet, task: NotesTask, window: NotesWindow, scope: NotesScope): Promise<Notes> {
  const { map, document } = task;
  const asked = [map.question, map.subQuestions.map(({ id, text }) => [id, text])];
  const shown = [document.title, window.passages.map(passageText).sort()];
  const key = [asked, shown, models.fast.connection.model.name, scope.owner];
  const cached = await scope.cache.get("notes", key, Notes);
  if (cached) return cached.value;

  const notes = await takeNotes(models.fast, task, window, scope.today);
  // Notes that a small window or a tight budget cut down must not stand for the whole.
  if (notes.read?.length === window.passages.length) await scope.cache.set("notes", key, notes);
  return notes;
}

/** A weak model may overlook the very passage that answers. */
function plainMatches(passages: Passage[], { map }: NotesTask): Fact[] {
  return map.subQuestions.flatMap(({ id, text }) => {
    const wanted = terms(text);
    const match =
      wanted.length > 1 && passages.find((passage) => coverage(wanted, new Set(terms(passage.text))) >= PLAIN_MATCH);
    return match ? toFact(match, [{ subQuestion: id, point: "" }], 0, map) : [];
  });
}
