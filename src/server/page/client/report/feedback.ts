import type { Feedback, Rating, RunFeedback } from "../../../../state/feedback.js";
import { callForJson } from "../api.js";
import { action, buttonRow, folded, problemLine } from "../controls.js";
import { h, newId, unseen } from "../dom.js";
import { runPath } from "../wire.js";

const EFFECT = "Later runs rate these sources by what you say, and recall no claim marked wrong.";

/** The rating and the list of claims. It also puts a button on each of the report's evidence cards. */
export function feedbackPanel(first: RunFeedback, report: HTMLElement): HTMLElement {
  let said = first;
  const painters: (() => void)[] = [];
  const isWrong = (number: number): boolean => said.claims[number - 1]?.wrong ?? false;

  function paintFromNowOn(paint: () => void): void {
    painters.push(paint);
    paint();
  }

  /** A button that is pressed while `isOn`, and says the opposite when clicked. */
  function toggle(label: string, isOn: () => boolean, saying: (on: boolean) => Feedback): HTMLElement {
    const problem = problemLine();
    const control = action(label, problem, async () => {
      said = await callForJson(`${runPath(said.runId)}/feedback`, { method: "POST", body: saying(!isOn()) });
      for (const paint of painters) paint();
    });
    paintFromNowOn(() => control.setAttribute("aria-pressed", String(isOn())));
    return h("span", { className: "toggle" }, control, problem);
  }

  function rate(label: string, rating: Rating): HTMLElement {
    const isChosen = (): boolean => said.rating === rating;
    return toggle(label, isChosen, (on) => ({ rating: on ? rating : null }));
  }

  function mark(number: number): HTMLElement {
    const isMarked = (): boolean => isWrong(number);
    return toggle("Mark as wrong", isMarked, (on) => (on ? { wrong: [number] } : { unmark: [number] }));
  }

  for (const claim of report.querySelectorAll<HTMLElement>("[data-claim]")) {
    const number = Number(claim.dataset.claim);
    for (const card of claim.querySelectorAll(".card")) card.append(mark(number));
    // A screen reader passes over a line drawn through text.
    const note = claim.appendChild(unseen(" (marked wrong)"));
    paintFromNowOn(() => {
      note.hidden = !claim.classList.toggle("wrong", isWrong(number));
    });
  }

  const claims = said.claims.map(({ number, text }) => {
    const words = h("span", { id: newId(), dir: "auto" }, text);
    const control = mark(number);
    control.querySelector("button")?.setAttribute("aria-describedby", words.id);
    return h("li", null, words, control);
  });
  return h(
    "div",
    { className: "panel stack feedback" },
    h("div", null, h("h2", null, "Was this report useful?"), h("p", { className: "help" }, EFFECT)),
    buttonRow(rate("Useful", "good"), rate("Not useful", "bad")),
    claims.length > 0 && folded("Mark a claim as wrong", h("ul", { className: "entries claims" }, claims)),
  );
}
