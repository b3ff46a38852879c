import type { ReviewRequest } from "../../../../state/review.js";
import { call } from "../api.js";
import { attempt, buttonRow, field, form, problemLine, submitButton } from "../controls.js";
import { fill, h } from "../dom.js";
import { count, money } from "../format.js";
import { memory } from "../memory.js";
import type { OpenRun } from "../run/actions.js";
import { runPath } from "../wire.js";
import { type Part, planEditor } from "./plan.js";
import { sourcesEditor } from "./sources.js";

const WORDING = {
  plan: {
    title: "Review the plan",
    help: "Nothing is searched until you approve. Change whatever you like.",
    hint: "The plan is revised and shown to you again",
  },
  sources: {
    title: "Review the sources",
    help: "These pages are about to be read, best first. Untick any that should not be.",
    hint: "It is searched for, and the list is shown to you again",
  },
};

interface Draft {
  /** The request, since edits to one review mean nothing for the next. */
  of: string;
  direction: string;
  plan?: Part[];
  sources?: string[];
}

export function reviewPanel({ run, reopen }: OpenRun, request: ReviewRequest): HTMLElement {
  const { stage } = request;
  const { title, help, hint } = WORDING[stage];
  const of = JSON.stringify(request);
  const kept = memory<Draft>(`review.${run.runId}`);
  const draft = kept.read()?.of === of ? kept.read() : undefined;

  const editor =
    stage === "plan" ? planEditor(request.subQuestions, draft?.plan, keep) : sourcesEditor(request, draft?.sources);
  const direction = h("textarea", { value: draft?.direction ?? "", rows: 1, maxLength: 2000, dir: "auto" });
  const problem = fill(problemLine(), request.problem);
  const submitLabel = (): string => (direction.value.trim() ? "Send the direction" : `Approve the ${stage}`);
  const submit = submitButton(submitLabel());

  function keep(): void {
    kept.write({ of, direction: direction.value, [stage]: editor.draft() });
    fill(submit, submitLabel());
  }

  async function send(): Promise<void> {
    const body = { ...editor.answer(), direction: direction.value.trim() || undefined };
    await call(`${runPath(run.runId)}/review`, { method: "POST", body });
    kept.forget();
    await reopen();
  }

  const element = form(
    "panel stack review",
    () => attempt(submit, problem, send),
    h("div", null, h("h2", null, title), h("p", { className: "help" }, help)),
    editor.element,
    field("A direction in your own words", direction, `Optional. ${hint}.`),
    problem,
    buttonRow(submit, h("span", { className: "meta" }, describeCost(request))),
  );
  element.oninput = keep;
  return element;
}

function describeCost({ mostCost: { usd, tokens } }: ReviewRequest): string {
  if (usd === null) return `The price is unknown. The run uses at most ${count(tokens)} tokens.`;
  return `The whole run costs at most ${money(usd)}.`;
}
