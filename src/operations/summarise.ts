import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { checkClaims, type Judge, wasRemark } from "../evidence/check-claims.js";
import { prepareSource } from "../evidence/source-text.js";
import type { Setup } from "../graph/runtime/services.js";
import { standaloneContext } from "../graph/runtime/standalone-context.js";
import { splitClaims } from "../report/split-claims.js";
import { Claim, type Source } from "../state/result.js";

export const Summary = z.object({
  text: z.string().describe("Markdown that cites the sources by id, as [2]"),
  claims: z.array(Claim).describe("Its statements, checked against the sources' text"),
});
type Summary = z.infer<typeof Summary>;

const SUMMARY_SECONDS = 25;

/** A model's short answer from passages. A failed call costs only the summary, and leaves a warning. */
export async function summarise(
  sources: (Source & { text: string })[],
  setup: Setup,
  runInfo: { question: string; runId: string; signal?: AbortSignal },
): Promise<{ summary: Summary | null; warnings: string[] }> {
  try {
    const settings = { ...setup.settings, maxTime: SUMMARY_SECONDS };
    const { context, log } = await standaloneContext({ ...setup, settings }, { ...runInfo, node: "merge" });
    if (!context.model) throw new SourceboundError("usage", "No model is set up.");
    const text = await context.model.summarise({ question: runInfo.question, language: settings.language, sources });
    return {
      summary: text ? await checked(text, sources, context.model.judge) : null,
      warnings: [...new Set(log.warnings)],
    };
  } catch (error) {
    runInfo.signal?.throwIfAborted();
    if (!(error instanceof SourceboundError)) throw error;
    return { summary: null, warnings: [`${reasonFor(error)} There is no summary.`] };
  }
}

/** What a service says of the operator's key or account is not for the caller. */
function reasonFor({ code, message }: SourceboundError): string {
  if (code === "key") return "The model's service refused the operator's key.";
  return code === "credit" ? "The model's service is out of credit." : message;
}

async function checked(text: string, sources: (Source & { text: string })[], judge: Judge): Promise<Summary> {
  const statements = splitClaims(text);
  const texts = sources.map((source) => prepareSource({ ...source, markdown: source.text }));
  const checks = await checkClaims(statements, texts, { judge });
  return {
    text,
    claims: checks.flatMap((check, i) => (wasRemark(check) ? [] : { ...check, text: statements[i]?.text ?? "" })),
  };
}
