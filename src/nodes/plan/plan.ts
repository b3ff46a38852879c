import { whileWaiting } from "../../common/while-waiting.js";
import { warmUpReader } from "../../documents/warm-up-reader.js";
import { NO_USAGE } from "../../state/budget.js";
import type { ResearchPlan } from "../../state/findings.js";
import type { Candidate, ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { addressesIn } from "../../text/addresses-in.js";
import { urlKey } from "../../text/url.js";
import { turnsBefore } from "../shared/conversation.js";
import { mayRead } from "../shared/may-read.js";
import type { NodeContext } from "../shared/node-context.js";
import { queriesOf } from "../shared/queries-of.js";
import { planFollowUp } from "./plan-follow-up.js";

/** On a thread, nothing of the previous answer may show through. */
const BLANK = {
  round: 1,
  settled: null,
  report: "",
  sources: [],
  claims: [],
  conflicts: [],
  confidence: 0,
  confidenceReasons: [],
  openQuestions: [],
  stopReason: null,
  usage: NO_USAGE,
  manuscript: null,
  removedClaims: [],
  comparison: null,
  revisions: [],
  follows: null,
  inherited: 0,
  outline: null,
  assignments: null,
  queriesAtHand: [],
  hasUnread: false,
  candidates: [],
  readings: [],
  gaps: [],
  newFacts: 0,
} satisfies ResearchUpdate;

/** The brief → what is wanted, and the first sub-questions. */
export async function plan(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { question } = state.run;
  const { follow } = context.settings;
  const { map, ...inherited }: ResearchUpdate & { map: ResearchPlan } = follow
    ? await planFollowUp(question, follow, context)
    : { map: await planAnew(state, context) };
  context.emit({ type: "plan", subQuestions: map.subQuestions.map(({ text }) => text) });

  const { links, avoided } = await pagesNamed(question, map, context);
  return {
    ...BLANK,
    runId: context.runId,
    question,
    map,
    queries: queriesOf(map),
    links,
    ...inherited,
    visitedUrls: [...avoided, ...(inherited.visitedUrls ?? [])],
  };
}

/** While a model plans, what the first round will need is loaded. */
function planAnew(state: ResearchState, { analyst, ranker, settings }: NodeContext): Promise<ResearchPlan> {
  const task = { question: state.run.question, history: turnsBefore(state), language: settings.language };
  return whileWaiting(analyst.plan(task), async () => {
    await warmUpReader();
    await ranker.withEmbedder(async () => undefined);
  });
}

/** The pages given as options or in the brief, and those that the brief forbids. */
async function pagesNamed(
  brief: string,
  { requirements }: ResearchPlan,
  context: NodeContext,
): Promise<{ links: Candidate[]; avoided: string[] }> {
  const forbidden = (requirements?.avoid ?? []).flatMap(addressesIn).map(urlKey);
  const urls = [...context.settings.url];
  const avoided: string[] = [];
  for (const url of addressesIn(brief)) {
    const key = urlKey(url) ?? url;
    if (forbidden.includes(key)) avoided.push(key);
    else if (await mayRead(url, brief, context)) urls.push(url);
    else
      context.skip(
        url,
        "The question names it, but this run may not go there. Give it with --url, or allow its domain.",
      );
  }
  return { links: [...new Set(urls)].map((url) => ({ url, title: url, foundBy: [], given: true })), avoided };
}
