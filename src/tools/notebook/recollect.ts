import { checkClaims } from "../../evidence/check-claims.js";
import { findQuote } from "../../evidence/quote.js";
import { prepareSource, type SourceText } from "../../evidence/source-text.js";
import type { KeptClaim, RecalledQuote, Recollection } from "../../state/notebook.js";
import type { ListedSource } from "../../store/notebooks.js";
import { matching, relevantSources } from "./relevant.js";
import type { Shelf } from "./shelf.js";

// These bound the work that a crafted notebook can cause.
const SPARE_TRIES = 100;
const MOST_EVIDENCE = 5;

interface Reading {
  shelf: Shelf;
  textOf(listed: ListedSource): Promise<SourceText>;
  limit: number;
}

/** What the notebook holds on a question. No stored quote is taken on trust: each is found again in its text. */
export async function recollect(shelf: Shelf, question: string, limit: number): Promise<Recollection> {
  const texts = new Map<ListedSource, SourceText>();
  async function textOf(listed: ListedSource): Promise<SourceText> {
    const known = texts.get(listed);
    if (known) return known;
    const markdown = (await shelf.documentOf(listed))?.markdown ?? "";
    const text = prepareSource({ ...listed.source, id: shelf.sources.indexOf(listed), markdown });
    texts.set(listed, text);
    return text;
  }

  const reading = { shelf, textOf, limit };
  const claims = await claimsOn(question, reading);
  const shown = claims.flatMap(({ evidence }) => evidence.map(({ quote }) => quote));
  return { claims, quotes: await quotesOn(question, shown, reading) };
}

async function claimsOn(question: string, reading: Reading): Promise<Recollection["claims"]> {
  const { shelf, limit } = reading;
  const supported = shelf.runs
    .toReversed()
    .flatMap((run) => run.claims.map((claim, i) => ({ run, claim, number: i + 1 })))
    .filter(({ claim }) => claim.verdict === "supported");
  const matches = matching(supported, ({ claim }) => withTitle(claim.text, claim.evidence[0]?.url, shelf))(question);

  const recalled = new Map<string, Recollection["claims"][number]>();
  let tries = limit + SPARE_TRIES;
  for (const { run, claim: whole, number } of matches) {
    if (recalled.has(whole.text)) continue;
    if (recalled.size >= limit || tries-- <= 0) break;
    if (shelf.isWrong(whole.text)) continue;
    const claim = { ...whole, evidence: whole.evidence.slice(0, MOST_EVIDENCE) };
    const standing = run.imported ? await checkAgain(claim, reading) : claim;
    const evidence = await Promise.all(standing?.evidence.map((kept) => findAgain(kept, reading)) ?? []);
    if (!standing || evidence.length === 0 || !evidence.every((quote) => quote !== undefined)) continue;
    recalled.set(claim.text, { text: claim.text, checkedBy: standing.checkedBy, evidence, runId: run.runId, number });
  }
  return [...recalled.values()];
}

/** Someone else's verdict is replaced by that of our rules. */
async function checkAgain(claim: KeptClaim, { shelf, textOf }: Reading): Promise<KeptClaim | undefined> {
  const cited: SourceText[] = [];
  for (const listed of new Set(claim.evidence.flatMap(({ url }) => shelf.find(url) ?? [])))
    cited.push(await textOf(listed));
  const [check] = await checkClaims([{ text: claim.text, sourceIds: cited.map(({ id }) => id) }], cited);
  if (check?.verdict !== "supported") return undefined;
  const evidence = check.evidence.map(({ sourceId, quote }) => ({
    url: shelf.sources[sourceId]?.source.url ?? "",
    quote,
  }));
  return { ...claim, checkedBy: check.checkedBy, evidence };
}

/** Undefined when the source no longer says it, was retracted, or was marked wrong in saying it. */
async function findAgain(
  { url, quote }: KeptClaim["evidence"][number],
  { shelf, textOf }: Reading,
): Promise<RecalledQuote | undefined> {
  const listed = shelf.find(url);
  if (!listed || listed.source.retracted) return undefined;
  const found = findQuote(quote, await textOf(listed));
  if (!found || shelf.isWrong(found.quote)) return undefined;
  const { source, imported } = listed;
  return {
    quote: found.quote,
    page: found.page,
    url: source.url,
    title: source.title,
    accessedAt: source.accessedAt,
    imported,
  };
}

/** Earlier notes first, then any sentence of the sources. */
async function quotesOn(question: string, shown: string[], reading: Reading): Promise<RecalledQuote[]> {
  const { shelf, textOf, limit } = reading;
  const candidates = shelf.runs.flatMap(({ notes }) => notes);
  for (const { listed } of (await relevantSources(shelf, [question], shelf.sources)).slice(0, limit)) {
    const said = (await textOf(listed)).units().filter(({ block }) => block.kind !== "heading");
    for (const { text } of said) candidates.push({ url: listed.source.url, quote: text, statement: text });
  }
  const matches = matching(candidates, ({ url, statement }) => withTitle(statement, url, shelf))(question);

  const seen = new Set(shown);
  const distinct = matches.filter(({ quote }) => !seen.has(quote) && seen.add(quote));
  const quotes: RecalledQuote[] = [];
  for (const candidate of distinct.slice(0, limit + SPARE_TRIES)) {
    const found = await findAgain(candidate, reading);
    if (found && !shown.some((quote) => quote.includes(found.quote)) && quotes.push(found) >= limit) break;
  }
  return quotes;
}

/** A sentence often leaves its subject to the title. */
function withTitle(text: string, url: string | undefined, { find }: Shelf): string {
  return `${text}\n${find(url ?? "")?.source.title ?? ""}`;
}
