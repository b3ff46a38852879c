import { findConflicts } from "../../evidence/conflicts/find-conflicts.js";
import { checkDraft, type DraftEvidence } from "./check-draft.js";

/**
 * Checks a draft by rules alone, and drops the verdicts. That leaves the sources parsed and the rules compiled,
 * which is most of the CPU time that checking the edited draft would take.
 */
export async function rehearse(body: string, { texts, excerpts }: DraftEvidence): Promise<void> {
  const { claims } = await checkDraft(body, { texts, excerpts });
  await findConflicts(claims, texts);
}
