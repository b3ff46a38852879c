import type { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { likelyMeant } from "../config/parse-settings.js";
import { RunOptions, SettingsSchema } from "../config/settings.js";

/** The first thing wrong with a request, in one line. */
export function validationMessage({ issues: [issue] }: z.ZodError): SourceboundError {
  if (issue?.code === "unrecognized_keys") return new SourceboundError("usage", unknownField(issue.keys[0] ?? ""));
  const subject = issue?.path.length ? `"${issue.path.join(".").slice(0, 80)}"` : "The body";
  const message = issue?.message ?? "";
  if (message.endsWith("received undefined")) return new SourceboundError("usage", `${subject} is missing.`);
  // Our own messages name what is wanted; zod's are whole sentences.
  const isOurs = !/^[A-Z]/.test(message);
  return new SourceboundError("usage", isOurs ? `${subject} must be ${message}.` : `${subject}: ${message}.`);
}

function unknownField(whole: string): string {
  const name = whole.slice(0, 80);
  if (Object.hasOwn(RunOptions.shape, name))
    return `"${name}" is a run option. Where a route takes it, it goes in "options".`;
  if (Object.hasOwn(SettingsSchema.shape, name)) return `Only the operator may set "${name}". Leave it out.`;
  const meant = likelyMeant(name, Object.keys(RunOptions.shape));
  return `"${name}" is not a field here. ${meant ? `Did you mean "${meant}"?` : "/openapi.json lists them."}`;
}
