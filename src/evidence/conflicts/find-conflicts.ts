import { uniqueBy } from "../../common/arrays.js";
import type { Claim, Conflict, Evidence } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { splitSentences } from "../../text/sentences.js";
import type { Checker } from "../checker/checker.js";
import type { SourceText } from "../source-text.js";
import { type Arbiter, arbitrate, type Pair, type Raised } from "./arbitrate.js";
import { assertionOf } from "./assertion.js";
import { findRivals } from "./find-rivals.js";
import { suspect } from "./suspect.js";

interface ConflictOptions {
  /** What else the run noted. These are held only against each other and the claims' evidence. */
  noted?: Evidence[];
  /** What the user has marked as wrong disputes nothing. */
  isWrong?(quote: string): boolean;
  arbiter?: Arbiter;
  checker?: Checker;
}

const MAX_SENTENCES = 600;
const MAX_SIDES = 4;
const MAX_TOPIC_LENGTH = 100;
/** How much each grade of suspicion adds to the two sentences' likeness, when pairs compete for a reader's time. */
const PRIORITY = { plain: 2, likely: 0.6, doubtful: 0.2, hidden: 0.2 };

/** Where any of the sources disagrees with the evidence for a claim. Each conflict has the claim's side first. */
export async function findConflicts(
  claims: Pick<Claim, "evidence">[],
  sources: SourceText[],
  { noted = [], isWrong, ...judges }: ConflictOptions = {},
): Promise<Conflict[]> {
  const standing = sources.filter(({ retracted }) => !retracted);
  if (standing.length < 2) return [];
  const claimed = sentencesOf(claims.flatMap(({ evidence }) => evidence));
  const sentences = uniqueBy([...claimed, ...sentencesOf(noted)], keyOf).slice(0, MAX_SENTENCES);
  const rivals = await findRivals(sentences, standing);
  const known = new Set(rivals.flatMap(({ own }) => (own ? keyOf(own.evidence) : [])));

  const pairs = rivals.flatMap(({ own, others }, i) => {
    const a = own && assertionOf(own);
    if (!a) return [];
    const isClaimed = i < claimed.length;
    return others.flatMap(({ excerpt, likeness }) => {
      const b = isClaimed || known.has(keyOf(excerpt.evidence)) ? assertionOf(excerpt) : undefined;
      const suspicion = b && suspect(a, b);
      if (!b || !suspicion || isWrong?.(excerpt.evidence.quote)) return [];
      // A report opens with what matters most.
      const weight = isClaimed ? 0.4 - (0.2 * i) / claimed.length : 0;
      return { a, b, ...suspicion, likeness, priority: likeness + PRIORITY[suspicion.grade] + weight };
    });
  });
  const distinct = uniqueBy(pairs, ({ a, b }) =>
    [a, b]
      .map(({ excerpt }) => keyOf(excerpt.evidence))
      .sort()
      .join(),
  );
  return group(
    await arbitrate(
      distinct.sort((x, y) => y.priority - x.priority),
      judges,
    ),
  );
}

/** Gives each claim that rests on a side of a conflict that conflict's place. */
export function markConflicts<C extends Pick<Claim, "evidence" | "conflicts">>(
  claims: C[],
  conflicts: Conflict[],
): C[] {
  return claims.map((claim) => {
    const isOwn = (side: Evidence): boolean =>
      claim.evidence.some(
        ({ sourceId, quote }) =>
          sourceId === side.sourceId && (quote.includes(side.quote) || side.quote.includes(quote)),
      );
    const places = conflicts.flatMap(({ sides }, place) => (sides.some(isOwn) ? place : []));
    return places.length > 0 ? { ...claim, conflicts: places } : claim;
  });
}

function keyOf({ sourceId, quote }: Evidence): string {
  return `${sourceId} ${quote}`;
}

function sentencesOf(quotes: Evidence[]): Evidence[] {
  const sentences = quotes.flatMap((evidence) =>
    splitSentences(evidence.quote.replaceAll("\n", "\n\n")).map(({ text }) => ({ ...evidence, quote: text })),
  );
  return uniqueBy(sentences, keyOf);
}

/** Three figures for one thing are one conflict. */
function group(raised: Raised[]): Conflict[] {
  const bySide = new Map<string, Conflict>();
  for (const { pair, checkedBy, topic } of raised) {
    const sides = [pair.a, pair.b].map(({ excerpt }) => excerpt.evidence);
    const joined = sides.map((side) => bySide.get(keyOf(side))).find((other) => other?.kind === pair.kind);
    const conflict = joined ?? { kind: pair.kind, topic: topic || topicOf(pair), sides: [], checkedBy };
    for (const side of sides) {
      const isHeard = conflict.sides.some(({ sourceId }) => sourceId === side.sourceId);
      if (!isHeard && conflict.sides.length < MAX_SIDES) conflict.sides.push(side);
      if (!joined || !bySide.has(keyOf(side))) bySide.set(keyOf(side), conflict);
    }
  }
  return [...new Set(bySide.values())];
}

function topicOf({ a, figure }: Pair): string {
  const { text } = a.reading;
  const open = figure ? `${text.slice(0, figure.start)}…${text.slice(figure.end)}` : text;
  return shorten(open.replace(/[.。]$/, ""), MAX_TOPIC_LENGTH);
}
