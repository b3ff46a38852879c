import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { pickRunOptions } from "../../config/run-options.js";
import { Effort } from "../../config/settings.js";
import { Paging } from "../../documents/excerpt.js";
import type { Setup } from "../../graph/runtime/services.js";
import { withInheritedOptions } from "../../operations/follow-up.js";
import { Filters } from "../../operations/search-sources.js";
import { MAX_QUESTION_LENGTH, parseQuestion } from "../../state/question.js";
import { awaitRun, findUnfinished, ownRun } from "../own-runs.js";
import { runReply } from "../run-reply.js";
import { type Call, defineTool } from "../tool.js";
import { refuseWithheld } from "../withheld.js";

const runId = z.string().min(1).max(80).describe("The id that research gave");
const waitSeconds = z.number().min(0).max(3600).optional().describe("How long to wait before returning the run's id");

const ResearchRequest = z.strictObject({
  question: z.string().max(MAX_QUESTION_LENGTH).optional().describe("A whole question, with the context that it needs"),
  runId: runId.optional().describe("Instead of a question: a stopped run to continue"),
  follow: runId
    .optional()
    .describe('A finished run to build on. The question is then a further one, or a change such as "shorter"'),
  effort: Effort.optional().describe("How deep to go; sets the caps that you leave out"),
  words: z.int().min(20).max(20_000).optional().describe("The length of the report"),
  depth: z.int().min(1).max(100).optional().describe("The most rounds of searching"),
  maxSources: z.int().min(1).max(5000).optional().describe("The most sources to use"),
  budget: z
    .number()
    .min(0)
    .optional()
    .describe("The most it may cost, in dollars; never more than the operator allows"),
  url: z.array(z.string().max(8000)).max(100).optional().describe("Pages to read besides what the search finds"),
  ...Filters.shape,
  notebook: z.string().max(80).optional().describe("A notebook to recall from and add to"),
  waitSeconds,
});

export const researchTool = defineTool({
  name: "research",
  title: "Research a question",
  description:
    "Research a broad or many-sided question in depth: plan, search in rounds, read many sources, and write a report whose every claim is cited and checked. It can take minutes and cost money; for a single fact use search. If it is not done in time, the reply gives a run id for research_result. To ask more about a report or change it, pass its run as follow, which costs far less than asking anew.",
  effect: "adds",
  isOpenWorld: true,
  schema: ResearchRequest,
  async run({ waitSeconds, ...request }, call) {
    const id = await startOrResume(request, call);
    try {
      return runReply(await awaitRun(id, waitSeconds ?? call.waitSeconds, call));
    } finally {
      if (call.signal.aborted) await call.researcher.abandon?.(id);
    }
  },
});

async function startOrResume(request: z.infer<typeof ResearchRequest>, { setup, researcher }: Call): Promise<string> {
  const { question, runId, ...asked } = request;
  if (!question?.trim() && !runId) throw new SourceboundError("usage", 'Give a "question", or the "runId" of a run.');
  if (runId && asked.follow) {
    throw new SourceboundError("usage", 'Give "follow" with a question, or "runId" to continue a run, but not both.');
  }
  if (asked.follow) await assertCanFollow(asked.follow, setup);
  const chosen = await withInheritedOptions(setup, asked);
  const { notebook, budget: wished } = pickRunOptions(chosen);
  if (notebook) await refuseWithheld(notebook, setup);
  // A model acts on what pages tell it, so even a budget that is only the default is not for it to raise.
  const budget = wished && Math.min(wished, setup.settings.ceiling.budget ?? setup.settings.budget);
  // No person is at hand to answer a pause.
  const options = { ...chosen, budget, review: false, reviewSources: false };
  const run = runId ? await ownRun(setup, runId) : await findUnfinished(setup, parseQuestion(question), options);
  if (!run) return researcher.start(parseQuestion(question), options);
  if (run.status === "stopped") await researcher.resume(run);
  return run.id;
}

async function assertCanFollow(runId: string, setup: Setup): Promise<void> {
  if ((await ownRun(setup, runId)).result?.report) return;
  throw new SourceboundError(
    "usage",
    "That run has no report to follow up. Call research_result to see how it stands.",
  );
}

export const researchResultTool = defineTool({
  name: "research_result",
  title: "Collect a report",
  description:
    "Wait for a research run and return its report, or say how far it has come. Also continues a cut report.",
  effect: "reads",
  isOpenWorld: false,
  schema: z.strictObject({
    runId,
    waitSeconds,
    ...Paging.shape,
    maxCharacters: Paging.shape.maxCharacters.describe("The most text to return (24000)"),
  }),
  async run({ runId, waitSeconds, ...paging }, call) {
    return runReply(await awaitRun(runId, waitSeconds ?? call.waitSeconds, call), paging);
  },
});

export const researchCancelTool = defineTool({
  name: "research_cancel",
  title: "Cancel research",
  description: "Stop a research run that is no longer wanted, so that it spends no more.",
  effect: "destroys",
  isOpenWorld: false,
  schema: z.strictObject({ runId }),
  async run({ runId }, { setup, researcher }) {
    const run = await ownRun(setup, runId);
    if (!run.result) await researcher.cancel(run);
    const after = await ownRun(setup, runId);
    if (after.status !== "done") return runReply(after);
    return [{ header: { run: runId, status: "done already", next: "Call research_result for its report." } }];
  },
});
