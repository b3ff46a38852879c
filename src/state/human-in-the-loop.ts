// A review in the terms of LangChain's human-in-the-loop middleware, for which chat clients draw buttons.
import { z } from "zod";
import { inDollars, oneLine } from "../text/format.js";
import { LooseReviewAnswer, type ReviewAnswer, type ReviewRequest } from "./review.js";

const DECISIONS = ["approve", "edit", "reject"];

/** The request with its one action, in both spellings: agent-chat-ui reads Python's, and `langchain` its own. */
export function withActionRequest(request: ReviewRequest): ReviewRequest {
  const { stage, subQuestions, sources } = request;
  const name = `review_${stage}`;
  // A client edits each argument in a text box, so a list is given as lines.
  const list =
    stage === "plan"
      ? { subQuestions: subQuestions.map(({ text }) => oneLine(text)).join("\n") }
      : { sources: sources.map(({ url }) => url).join("\n") };
  const actions = [{ name, args: { ...list, direction: "" }, description: describeReview(request) }];
  const spellings = {
    actionRequests: actions,
    reviewConfigs: [{ actionName: name, allowedDecisions: DECISIONS }],
    action_requests: actions,
    review_configs: [{ action_name: name, allowed_decisions: DECISIONS }],
  };
  return { ...request, ...spellings };
}

function describeReview({ stage, subQuestions, sources, toRead, mostCost, problem }: ReviewRequest): string {
  const cost = mostCost.usd === null ? `${mostCost.tokens.toLocaleString("en")} tokens` : inDollars(mostCost.usd);
  const [heading, items, edit] =
    stage === "plan"
      ? [
          "The plan, with what will be searched for:",
          subQuestions.map(({ text, queries }) => `${text} (${queries.join("; ")})`),
          "Edit the sub-questions, one to a line,",
        ]
      : [
          `The sources found, best first. This round reads up to ${toRead}:`,
          sources.map(({ title, url }) => `${title} (${url})`),
          "Delete the lines of those never to read,",
        ];
  return [
    ...(problem ? [`The last answer could not be used. ${problem}`] : []),
    heading,
    items.map((item, i) => `${i + 1}. ${oneLine(item)}`).join("\n"),
    `The run can cost at most ${cost}. ${edit} or give a direction in your own words. Rejecting ends the run.`,
  ].join("\n\n");
}

const Lines = z.preprocess(
  (value) => (typeof value === "string" ? value.split("\n") : value),
  z.array(z.string()).transform((lines) => lines.map(oneLine).filter(Boolean)),
);
const EditedAction = z.object({
  args: z.strictObject({ subQuestions: Lines.optional(), sources: Lines.optional(), direction: z.string().nullish() }),
});
const Decision = z.discriminatedUnion("type", [
  z.object({ type: z.literal("approve") }),
  z.object({ type: z.literal("reject") }),
  z.object({ type: z.literal("respond"), message: z.string() }),
  z.object({ type: z.literal("edit"), editedAction: EditedAction.optional(), edited_action: EditedAction.optional() }),
]);
const Response = z.object({ decisions: z.tuple([Decision]) });

/** Reads `{ decisions }` as the answer to `request`, and any other answer as `LooseReviewAnswer` does. */
export function parseAnswer(given: unknown, request: ReviewRequest): z.ZodSafeParseResult<ReviewAnswer> {
  if (!(given instanceof Object && "decisions" in given)) return LooseReviewAnswer.safeParse(given);
  return Response.transform(({ decisions: [decision] }, issues): unknown => {
    if (decision.type === "respond") return decision.message;
    if (decision.type !== "edit") return { cancel: decision.type === "reject" };
    const { args } = decision.editedAction ?? decision.edited_action ?? {};
    const unknown = args?.sources?.find((line) => !request.sources.some(({ url }) => url === line));
    if (!args) issues.addIssue('An edit needs an "editedAction".');
    if (unknown) issues.addIssue(`Sources can only be deleted, and this is not among them: ${unknown.slice(0, 200)}`);
    return args && changesIn(args, request);
  })
    .pipe(LooseReviewAnswer)
    .safeParse(given);
}

function changesIn(args: z.infer<typeof EditedAction>["args"], request: ReviewRequest): ReviewAnswer {
  const { subQuestions: lines, sources: kept, direction } = args;
  const shown = request.subQuestions.map(({ text }) => oneLine(text));
  const isReplanned = lines && lines.join("\n") !== shown.join("\n");
  return {
    // A line that was left alone keeps its queries.
    subQuestions: isReplanned ? lines.map((text) => request.subQuestions[shown.indexOf(text)] ?? { text }) : undefined,
    drop: kept && request.sources.map(({ url }) => url).filter((url) => !kept.includes(url)),
    direction: direction?.trim() || undefined,
  };
}
