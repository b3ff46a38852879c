import { z } from "zod";
import { checkClaims } from "../evidence/check-claims.js";
import { prepareSource } from "../evidence/source-text.js";
import { splitClaims } from "../report/split-claims.js";
import { messageOf, SourceboundError } from "../state/errors.js";
import { Claim, type Source } from "../state/result.js";
import { loneStep } from "./lone-step.js";
import type { Setup } from "./services.js";

export const Summary = z.object({
  text: z.string().describe("Markdown that cites the sources by id, as [2]"),
  claims: z.array(Claim).describe("Its statements, checked by rules against the sources' text"),
});
type Summary = z.infer<typeof Summary>;

const SUMMARY_SECONDS = 25;

/** A model's short answer from passages. Whatever goes wrong costs only the summary, and leaves a warning. */
export async function summarise(
  sources: (Source & { text: string })[],
  setup: Setup,
  errand: { question: string; runId: string; signal?: AbortSignal },
): Promise<{ summary: Summary | null; warnings: string[] }> {
  try {
    const settings = { ...setup.settings, maxTime: SUMMARY_SECONDS };
    const { step, log } = await loneStep({ ...setup, settings }, { ...errand, node: "merge" });
    if (!step.model) throw new SourceboundError("usage", "No model is set up.");
    const text = await step.model.summarise({ question: errand.question, language: settings.language, sources });
    return { summary: text ? await checked(text, sources) : null, warnings: [...new Set(log.warnings)] };
  } catch (error) {
    errand.signal?.throwIfAborted();
    return { summary: null, warnings: [`${reasonFor(error)} There is no summary.`] };
  }
}

/** What a service says of the operator's key or account is not for the caller. */
function reasonFor(error: unknown): string {
  const code = error instanceof SourceboundError ? error.code : undefined;
  if (code === "key") return "The model's service refused the operator's key.";
  return code === "credit" ? "The model's service is out of credit." : messageOf(error);
}

async function checked(text: string, sources: (Source & { text: string })[]): Promise<Summary> {
  const statements = splitClaims(text);
  const texts = sources.map((source) => prepareSource({ ...source, markdown: source.text }));
  const checks = await checkClaims(statements, texts, {});
  return { text, claims: checks.map((check, i) => ({ ...check, text: statements[i]?.text ?? "" })) };
}
