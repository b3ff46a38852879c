// The two pauses. On each answer the node runs again from its start, and gets the earlier answers in order.
import { interrupt } from "@langchain/langgraph";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import type { ResearchPlan, SubQuestion } from "../../state/findings.js";
import { parseAnswer, withActionRequest } from "../../state/human-in-the-loop.js";
import type { Candidate, ResearchState } from "../../state/research-state.js";
import { isVerdict, type ReviewAnswer, type ReviewRequest } from "../../state/review.js";
import { urlKey } from "../../text/url.js";
import { findCandidates, withoutRepeats } from "./find-candidates.js";
import type { NodeContext } from "./node-context.js";
import { pagesForRound } from "./pages-for-round.js";

type Shown = Pick<ReviewRequest, "stage" | "sources" | "toRead" | "problem">;

const TYPED_IN_SUBGRAPH =
  "Inside another graph a message cannot answer a review, so the question was planned again. Resume the interrupt.";

/** The plan as the person approved it, or undefined if they cancelled. */
export async function reviewPlan(state: ResearchState, context: NodeContext): Promise<ResearchPlan | undefined> {
  if (!context.settings.review || state.round > 1 || state.settled) return state.map;
  const directions: string[] = [];
  let map = state.map;
  const typed = state.messages.findLast(({ type }) => type === "human");
  const wasTyped = state.run.askedIn && typed && typed.id !== state.run.askedIn && isVerdict(typed.text);
  while (true) {
    const problem = wasTyped && directions.length === 0 ? TYPED_IN_SUBGRAPH : undefined;
    const { cancel, subQuestions, direction } = ask(map, { stage: "plan", sources: [], toRead: 0, problem }, context);
    if (cancel) return undefined;
    if (subQuestions) map = { ...map, subQuestions: subQuestions.map((edited, i) => toSubQuestion(edited, i + 1)) };
    if (!direction) {
      if (map !== state.map) context.emit({ type: "plan", subQuestions: map.subQuestions.map(({ text }) => text) });
      return map;
    }

    directions.push(direction);
    const task = { question: map.question, history: [], language: map.language };
    // What the person wrote themselves is added to, never replaced.
    map = subQuestions
      ? withDirection(map, direction)
      : await context.analyst.plan({ ...task, direction: directions.join("\n") });
  }
}

type Reviewed = Pick<ResearchState, "map" | "candidates" | "triedQueries" | "visitedUrls">;

/** The candidates as the person approved them, or undefined if they cancelled. */
export async function reviewSources(state: ResearchState, context: NodeContext): Promise<Reviewed | undefined> {
  const toRead = pagesForRound(state, context.settings);
  const reviewed: Reviewed = { map: state.map, candidates: state.candidates, triedQueries: [], visitedUrls: [] };
  if (!context.settings.reviewSources || state.candidates.length === 0) return reviewed;
  while (true) {
    const sources = reviewed.candidates.map(({ url, title }) => ({ url, title }));
    const { cancel, drop = [], direction } = ask(reviewed.map, { stage: "sources", sources, toRead }, context);
    if (cancel) return undefined;

    const dropped = new Set(drop.map((url) => urlKey(url) ?? url));
    const isKept = ({ url }: Candidate): boolean => !dropped.has(urlKey(url) ?? url);
    for (const { url } of reviewed.candidates.filter((candidate) => !isKept(candidate)))
      context.skip(url, "Dropped in review.");
    reviewed.candidates = reviewed.candidates.filter(isKept);
    reviewed.visitedUrls.push(...dropped);
    if (!direction) return reviewed;

    // Notes are already filed under the sub-questions, so a direction can now only add one.
    reviewed.map = withDirection(reviewed.map, direction);
    const queries = reviewed.map.subQuestions.at(-1)?.queries ?? [];
    const visitedUrls = [...state.visitedUrls, ...reviewed.visitedUrls];
    const found = await findCandidates({ ...state, map: reviewed.map, queries, visitedUrls }, context);
    reviewed.candidates = withoutRepeats([...found.slice(0, Math.ceil(toRead / 2)), ...reviewed.candidates, ...found]);
    reviewed.triedQueries.push(...queries);
  }
}

function ask({ question, subQuestions }: ResearchPlan, shown: Shown, { settings, model }: NodeContext): ReviewAnswer {
  const mostCost = { usd: model && !model.isPriced ? null : settings.budget, tokens: model ? settings.maxTokens : 0 };
  const misplaced = shown.stage === "plan" ? "drop" : "subQuestions";
  let { problem } = shown;
  while (true) {
    const request = { ...shown, question, subQuestions, mostCost, problem };
    const { data, error } = parseAnswer(pause(request), request);
    if (data && !data[misplaced]?.length) return data;
    problem = error ? z.prettifyError(error) : `"${misplaced}" has no meaning at the ${shown.stage} stage.`;
  }
}

function pause(request: ReviewRequest): unknown {
  try {
    return interrupt(withActionRequest(request));
  } catch (cause) {
    if (!(cause instanceof Error && Reflect.get(cause, "lc_error_code") === "MISSING_CHECKPOINTER")) throw cause;
    const wayOut = "Pass one to createResearchGraph, and a thread_id when you invoke it.";
    throw new SourceboundError("usage", `A run can pause for review only with a checkpointer. ${wayOut}`, { cause });
  }
}

function toSubQuestion(edited: NonNullable<ReviewAnswer["subQuestions"]>[number], id: number): SubQuestion {
  const { text, heading = text, intent = "background", queries = [] } = edited;
  return { id, text, heading, intent, queries: queries.length > 0 ? queries : [text] };
}

function withDirection(map: ResearchPlan, text: string): ResearchPlan {
  const added = toSubQuestion({ text, queries: [text, `${text} ${map.title}`] }, map.subQuestions.length + 1);
  return { ...map, subQuestions: [...map.subQuestions, added] };
}
