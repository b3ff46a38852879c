// First, so that a bundled copy says what is wrong before anything else fails.
import "./graph/runtime/assert-installed.js";

export { SourceboundError } from "./common/errors.js";
export { readDocument } from "./documents/read-document.js";
export type { ResearchGraph } from "./graph/build-graph.js";
export { createResearchGraph, type GraphOptions, graph } from "./graph/create-graph.js";
export type { Options } from "./graph/runtime/options.js";
export { checkClaim } from "./operations/check-claim.js";
export { type ResearchOptions, research } from "./operations/research.js";
export type { Document } from "./state/document.js";
export type { Progress } from "./state/progress.js";
export type { Check, Claim, Result, Source } from "./state/result.js";
export type { ReviewAnswer, ReviewRequest } from "./state/review.js";
