import { uniqueBy } from "../common/arrays.js";
import { checkClaims } from "../evidence/check-claims.js";
import { findQuote } from "../evidence/quote.js";
import { prepareSource, type SourceText } from "../evidence/source-text.js";
import { type Ranker, WORD_RANKER } from "../retrieval/ranker.js";
import type { NotebookMatches, RecalledQuote, SavedClaim } from "../state/notebook.js";
import type { ListedSource } from "../store/notebooks.js";
import type { NotebookIndex } from "./notebook-index.js";
import { matching, relevantSources } from "./relevant.js";

// These bound the work that a crafted notebook can cause.
const SPARE_TRIES = 100;
const MAX_EVIDENCE = 5;

interface PageText {
  notebookIndex: NotebookIndex;
  textOf(listed: ListedSource): Promise<SourceText>;
  limit: number;
  ranker: Ranker;
}

/** What the notebook holds on a question. No stored quote is taken on trust: each is found again in its text. */
export async function searchNotebook(
  notebookIndex: NotebookIndex,
  question: string,
  limit: number,
  ranker: Ranker = WORD_RANKER,
): Promise<NotebookMatches> {
  const texts = new Map<ListedSource, SourceText>();
  async function textOf(listed: ListedSource): Promise<SourceText> {
    const known = texts.get(listed);
    if (known) return known;
    const markdown = (await notebookIndex.documentOf(listed))?.markdown ?? "";
    const text = prepareSource({ ...listed.source, id: notebookIndex.sources.indexOf(listed), markdown });
    texts.set(listed, text);
    return text;
  }

  const reading = { notebookIndex, textOf, limit, ranker };
  const claims = await claimsOn(question, reading);
  const shown = claims.flatMap(({ evidence }) => evidence.map(({ quote }) => quote));
  return { claims, quotes: await quotesOn(question, shown, reading) };
}

async function claimsOn(question: string, reading: PageText): Promise<NotebookMatches["claims"]> {
  const { notebookIndex, limit, ranker } = reading;
  const supported = notebookIndex.runs
    .toReversed()
    .flatMap((run) => run.claims.map((claim, i) => ({ run, claim, number: i + 1 })))
    .filter(({ claim }) => claim.verdict === "supported");
  const [matches = []] = await matching(
    supported,
    ({ claim }) => withTitle(claim.text, claim.evidence[0]?.url, notebookIndex),
    [question],
    ranker,
  );

  const recalled = new Map<string, NotebookMatches["claims"][number]>();
  let tries = limit + SPARE_TRIES;
  for (const { run, claim: whole, number } of matches) {
    if (recalled.has(whole.text)) continue;
    if (recalled.size >= limit || tries-- <= 0) break;
    if (notebookIndex.isWrong(whole.text)) continue;
    const claim = { ...whole, evidence: whole.evidence.slice(0, MAX_EVIDENCE) };
    const standing = run.imported ? await checkAgain(claim, reading) : claim;
    const evidence = await Promise.all(standing?.evidence.map((kept) => findAgain(kept, reading)) ?? []);
    if (!standing || evidence.length === 0 || !evidence.every((quote) => quote !== undefined)) continue;
    recalled.set(claim.text, { text: claim.text, checkedBy: standing.checkedBy, evidence, runId: run.runId, number });
  }
  return [...recalled.values()];
}

/** Someone else's verdict is replaced by that of our rules. */
async function checkAgain(claim: SavedClaim, { notebookIndex, textOf }: PageText): Promise<SavedClaim | undefined> {
  const cited: SourceText[] = [];
  for (const listed of new Set(claim.evidence.flatMap(({ url }) => notebookIndex.find(url) ?? [])))
    cited.push(await textOf(listed));
  const [check] = await checkClaims([{ text: claim.text, sourceIds: cited.map(({ id }) => id) }], cited);
  if (check?.verdict !== "supported") return undefined;
  const evidence = check.evidence.map(({ sourceId, quote }) => ({
    url: notebookIndex.sources[sourceId]?.source.url ?? "",
    quote,
  }));
  return { ...claim, checkedBy: check.checkedBy, evidence };
}

/** Undefined when the source no longer says it, was retracted, or was marked wrong in saying it. */
async function findAgain(
  { url, quote }: SavedClaim["evidence"][number],
  { notebookIndex, textOf }: PageText,
): Promise<RecalledQuote | undefined> {
  const listed = notebookIndex.find(url);
  if (!listed || listed.source.retracted) return undefined;
  const found = findQuote(quote, await textOf(listed));
  if (!found || notebookIndex.isWrong(found.quote)) return undefined;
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
async function quotesOn(question: string, shown: string[], reading: PageText): Promise<RecalledQuote[]> {
  const { notebookIndex, textOf, limit, ranker } = reading;
  const candidates = notebookIndex.runs.flatMap(({ notes }) => notes);
  const relevant = await relevantSources(notebookIndex, [question], notebookIndex.sources, ranker);
  for (const { listed } of relevant.slice(0, limit)) {
    const said = (await textOf(listed)).units().filter(({ block }) => block.kind !== "heading");
    for (const { text } of said) candidates.push({ url: listed.source.url, quote: text, statement: text });
  }
  const [matches = []] = await matching(
    candidates,
    ({ url, statement }) => withTitle(statement, url, notebookIndex),
    [question],
    ranker,
  );

  const seen = new Set(shown);
  const distinct = uniqueBy(matches, ({ quote }) => quote).filter(({ quote }) => !seen.has(quote));
  const quotes: RecalledQuote[] = [];
  for (const candidate of distinct.slice(0, limit + SPARE_TRIES)) {
    const found = await findAgain(candidate, reading);
    if (found && !shown.some((quote) => quote.includes(found.quote)) && quotes.push(found) >= limit) break;
  }
  return quotes;
}

/** A sentence often leaves its subject to the title. */
function withTitle(text: string, url: string | undefined, { find }: NotebookIndex): string {
  return `${text}\n${find(url ?? "")?.source.title ?? ""}`;
}
