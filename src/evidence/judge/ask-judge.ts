import { uniqueBy } from "../../common/arrays.js";
import type { Check, Evidence } from "../../state/result.js";
import { splitSentences } from "../../text/sentences.js";
import { keySentences } from "../key-sentences.js";
import { createQuoteFinder, inFull, type QuoteFinder } from "../quote.js";
import { readUnits, type SourceText } from "../source-text.js";
import { type Candidate, type Case, createFirstLook } from "./first-look.js";
import type { Judge, Judgement } from "./judge.js";
import { secondLook } from "./second-look.js";

export type JudgedCheck = Check & { isInference?: boolean; answers?: boolean };

interface Hearing {
  one: Case;
  shown: Candidate[];
}

type Ruling = Hearing & { judgement: Judgement };

const FLAGS = ["partial", "unsupported", "contradicted"];

/** The check of an uncited sentence that the judge found to be no claim at all. */
export const REMARK: Check = {
  verdict: "unchecked",
  checkedBy: null,
  evidence: [],
  reason: "It states no fact that a source could support.",
};

/** The judge's check for each case; undefined where it gave none. */
export async function askJudge(
  judge: Judge,
  cases: Case[],
  sources: SourceText[],
  { looksAgain }: { looksAgain: boolean },
): Promise<(JudgedCheck | undefined)[]> {
  const firstLook = createFirstLook(cases, sources);
  const first = await hear(
    judge,
    cases.map((one) => ({ one, shown: firstLook(one) })),
  );
  const flagged = looksAgain ? first.filter(({ judgement }) => FLAGS.includes(judgement.verdict)) : [];
  const second = await hear(
    judge,
    flagged.flatMap(({ one, shown, judgement }) => {
      const further = secondLook(one, judgement.reason, shown);
      return further.length > 0 ? { one, shown: [...shown, ...further] } : [];
    }),
  );

  const rulings = uniqueBy([...second, ...first], ({ one }) => one);
  const evidence = findEvidence(rulings, sources);
  const checks = new Map(rulings.map((ruling, i) => [ruling.one, checkOf(ruling, evidence[i] ?? [])]));
  return cases.map((one) => checks.get(one));
}

async function hear(judge: Judge, all: Hearing[]): Promise<Ruling[]> {
  const hearings = all.filter(({ shown }) => shown.length > 0);
  const items = hearings.map(({ one: { claim, heading, caution }, shown }) => ({
    claim,
    heading,
    caution,
    passages: shown.map(({ sourceId, text }) => ({ sourceId, text })),
  }));
  const judgements = items.length > 0 ? await judge(items) : [];
  return hearings.flatMap((hearing, i) => {
    const judgement = judgements[i];
    return judgement && judgement.verdict !== "unchecked" ? { ...hearing, judgement } : [];
  });
}

function checkOf({ one, judgement }: Ruling, evidence: Evidence[]): JudgedCheck | undefined {
  const { verdict, reason, answers } = judgement;
  const check = { checkedBy: "model" as const, evidence, ...(answers !== undefined && { answers }) };
  if (verdict === "inference") return { ...check, verdict: "supported", isInference: true };
  if (verdict === "supported") return { ...check, verdict };
  if (verdict !== "remark") return { ...check, verdict, reason };
  // A writer who cites a source claims something, whatever the judge makes of it.
  return one.sourceIds.length === 0 ? REMARK : undefined;
}

/** For each ruling, the sources' own wording of what it rests on. */
function findEvidence(rulings: Ruling[], sources: SourceText[]): Evidence[][] {
  const wanted = rulings.map(({ one, judgement, shown }) => quotesToShow(one, judgement, shown));
  const found = new Map<object, Evidence>();
  // Source by source, so that hundreds need not be held parsed at once.
  for (const source of sources) {
    let find: QuoteFinder | undefined;
    for (const quote of wanted.flat().filter(({ sourceId }) => sourceId === source.id)) {
      find ??= createQuoteFinder(source.id, readUnits(source.markdown));
      const quoted = quote.spellings.map(find).find(Boolean);
      if (quoted) found.set(quote, inFull(quoted));
    }
  }
  return wanted.map((quotes) =>
    uniqueBy(
      quotes.flatMap((quote) => found.get(quote) ?? []),
      ({ sourceId, quote }) => `${sourceId} ${quote}`,
    ),
  );
}

/** The judge names one passage, but a reader may open any of the claim's citations. The deciding words come first. */
function quotesToShow(
  one: Case,
  judgement: Judgement,
  shown: Candidate[],
): { sourceId: number; spellings: string[] }[] {
  const holdsQuote = ({ text }: Candidate): boolean => judgement.quote !== "" && text.includes(judgement.quote);
  const ofSource = shown.filter(({ sourceId }) => sourceId === judgement.sourceId);
  const deciding = ofSource.find(holdsQuote) ?? ofSource[0] ?? shown[0];
  if (!deciding) return [];
  // A few words may occur all over a manual; their sentence does not.
  const sentence = splitSentences(deciding.text.replaceAll("\n", "\n\n")).find(({ text }) =>
    holdsQuote({ ...deciding, text }),
  );
  const first = {
    sourceId: deciding.sourceId,
    spellings: [sentence?.text ?? "", judgement.quote, deciding.core],
  };
  if (one.sourceIds.length === 0 || !["supported", "inference"].includes(judgement.verdict)) return [first];

  const own = one.passages.flatMap(({ sourceId, text }) =>
    keySentences(text, one.claim, 3).map((quote) => ({ sourceId, spellings: [quote] })),
  );
  const others = one.findings.flatMap(({ source: { id }, hinted: [best] }) =>
    best && ![first, ...own].some(({ sourceId }) => sourceId === id)
      ? { sourceId: id, spellings: [best.evidence.quote] }
      : [],
  );
  return [first, ...own, ...others];
}
