import { SourceboundError } from "../common/errors.js";
import { checkClaims } from "../evidence/check-claims.js";
import { createChecker } from "../evidence/checker/checker.js";
import { prepareSource } from "../evidence/source-text.js";
import { type Options, setupFrom } from "../graph/runtime/options.js";
import { standaloneContext } from "../graph/runtime/standalone-context.js";
import { Check } from "../state/result.js";

/**
 * Whether a text supports a claim. Only rules judge it, unless `options` name a model or a checker.
 * @example
 * await checkClaim("Sales rose 12%.", "Sales rose by 12% in May."); // { verdict: "supported", checkedBy: "rules", … }
 */
export async function checkClaim(
  claim: string,
  sourceText: string,
  options: Options & { signal?: AbortSignal } = {},
): Promise<Check> {
  if (typeof claim !== "string" || !claim.trim() || typeof sourceText !== "string") {
    throw new SourceboundError("usage", "checkClaim takes a claim that is not empty, then the source's text.");
  }
  const { signal = new AbortController().signal, ...rest } = options;
  const wantsModel = rest.model !== undefined && rest.model !== "none";
  const judge = wantsModel
    ? (await standaloneContext(setupFrom(rest), { node: "verify", signal })).context.model?.judge
    : undefined;
  const checker = rest.checker === undefined ? undefined : createChecker(setupFrom(rest).settings, signal);
  const source = prepareSource({ id: 1, url: "", title: "", markdown: sourceText });
  const [check] = await checkClaims([{ text: claim, sourceIds: [1] }], [source], { judge, checker });
  return Check.parse(check);
}
