// What speaks against a claim however many of its words are found.
import type { Verdict } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import type { Denial } from "../context/framing.js";
import { droppedLimit } from "../context/limits.js";
import { holds, UNTRUE, UNTRUTH } from "../wording/cues.js";
import { isSection } from "../wording/figures.js";
import { type ParsedSentence, parseSentence } from "../wording/parse-sentence.js";
import { CLOSE_FIT, type Clash } from "./clashes.js";
import { type ComparedPassage, type Comparison, passagesToShow } from "./comparison.js";
import { missingNames } from "./names.js";
import { addedSuperlative, exchangedSmallWord, overstatedCause } from "./strength.js";
import { swappedWord } from "./swapped-word.js";

export interface Objection {
  kind: Clash["kind"] | "denial" | "limit" | "strength" | "word" | "lacks a figure" | "lacks a name";
  verdict: Verdict;
  reason: string;
  passage?: ComparedPassage;
}

/** The gravest first. `leastFit` is how closely a passage must match around a difference for that to count. */
export function objectionsTo(comparison: Comparison, leastFit: number): Objection[] {
  const { claim, passages, absent } = comparison;
  const [closest] = passagesToShow(comparison);
  const objections: Objection[] = [];
  const add = (kind: Objection["kind"], reason: string | undefined, passage?: ComparedPassage): void => {
    if (reason) objections.push({ kind, verdict: "partial", reason, passage });
  };

  const myth = passages.find((passage) => passage.excerpt.denial && passage.own.size >= (closest?.own.size ?? 0));
  if (myth?.excerpt.denial && repeats(claim, myth)) {
    objections.push({
      kind: "denial",
      verdict: "contradicted",
      reason: describeDenial(myth.excerpt.denial),
      passage: myth,
    });
  }
  const clashes = comparison.clashes().filter((clash) => clash.fit >= leastFit && isTelling(clash, comparison));
  for (const clash of clashes.toSorted((a, b) => Number(contradicts(b)) - Number(contradicts(a)))) {
    const verdict = contradicts(clash) ? "contradicted" : "partial";
    objections.push({ kind: clash.kind, verdict, reason: describe(clash), passage: passages[clash.passage] });
  }

  if (closest) {
    const { text } = closest.sentence;
    add("strength", instead(exchangedSmallWord(claim.text, text) ?? overstatedCause(claim.text, text)), closest);
    // Another sentence may say it with no limit.
    const equals = passages.filter(({ own }) => own.size >= closest.own.size);
    const [limit, ...others] = equals.map(({ sentence }) => droppedLimit(claim, sentence));
    add("limit", limit && others.every(Boolean) ? describeLimit(limit.text) : undefined, equals[0]);
  }
  // "One reason" counts nothing that a source must count too.
  const figures = [...absent].filter(({ figure, text }) => figure && !isSection(figure) && !/^one$/i.test(text));
  add("lacks a figure", lacking(figures.map(({ text }) => text)));
  add("lacks a name", lacking(replacedNames(comparison)));
  add("strength", lacking(addedSuperlative(comparison)));
  add("word", closest && instead(swappedWord(comparison, closest)), closest);
  return objections;
}

export function describeDenial({ text, by }: Denial): string {
  const words = `“${shorten(text, 160)}”`;
  return by === "label" ? `The source gives this under ${words}.` : `The source goes on to deny it: ${words}`;
}

export function describeLimit(text: string): string {
  return `It leaves out the source's “${shorten(text.trim(), 100)}”.`;
}

export function listed(words: string[]): string {
  return [...new Set(words)]
    .slice(0, 4)
    .map((word) => `“${word}”`)
    .join(", ");
}

/** A claim that denies a myth, or calls it one, does not repeat it. */
function repeats(claim: ParsedSentence, { sentence, own, excerpt }: ComparedPassage): boolean {
  if (own.size < claim.words.length / 2 || holds(UNTRUTH, claim.text) || holds(UNTRUE, claim.text)) return false;
  const isNegated = ({ words }: ParsedSentence): boolean => words.some(({ negated }) => negated);
  // Its label, and the other cells of its row, have negations of their own.
  const cells = sentence.text.replace(excerpt.denial?.text ?? "", "").split(" | ");
  const shared = ({ terms }: ParsedSentence): number => [...terms].filter((term) => claim.terms.has(term)).length;
  const [myth = sentence] = cells.map((cell) => parseSentence(cell)).sort((a, b) => shared(b) - shared(a));
  return isNegated(claim) === isNegated(myth);
}

/** Another name or noun may mean the same thing, and a hedge denies nothing. */
function contradicts({ kind, fit }: Clash): boolean {
  return fit >= CLOSE_FIT && kind !== "hedge" && kind !== "name" && kind !== "unit";
}

/** Sentences are full of names, so another name tells only if the claim's is absent or stands somewhere unrelated. */
function isTelling({ kind, claimed, fit, agreement }: Clash, { absent, claim }: Comparison): boolean {
  if (kind === "hedge") return fit - agreement >= 0.5;
  if (kind !== "name") return true;
  const mayBeOrdinary = !claimed.isName || (claimed.opens && !claim.words[1]?.isName);
  if (absent.has(claimed)) return !mayBeOrdinary || fit >= CLOSE_FIT;
  const isSpelledOut = agreement === 0 && /^[A-Z]+s?$/.test(claimed.text);
  return fit >= CLOSE_FIT && agreement < fit / 2 && !isSpelledOut;
}

/** A name that the source lacks may only have been added, unless the closest passage names something else. */
function replacedNames(comparison: Comparison): string[] {
  const words = passagesToShow(comparison)[0]?.sentence.words ?? [];
  const namesAnother = words.some(({ isName, opens, term }) => isName && !opens && !comparison.claim.terms.has(term));
  return namesAnother ? missingNames(comparison).wholly : [];
}

function describe({ kind, claimed, found }: Clash): string {
  if (kind === "hedge") return "The closest passage says this only with a reservation.";
  if (kind === "roles") return `The closest passage has “${claimed.text}” and “${found.text}” the other way round.`;
  if (kind !== "negation") return `The closest passage has “${found.text}” where the claim has “${claimed.text}”.`;
  return claimed.negated
    ? "The claim has a negation that the closest passage lacks."
    : "The closest passage has a negation that the claim lacks.";
}

function instead(exchange?: { found: string; claimed: string }): string | undefined {
  return exchange && `The closest passage has “${exchange.found}” where the claim has “${exchange.claimed}”.`;
}

function lacking(words: string[]): string | undefined {
  return words.length > 0 ? `The closest passages do not give ${listed(words)}.` : undefined;
}
