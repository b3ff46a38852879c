import type { SubQuestion } from "../../../../state/findings.js";
import type { ReviewAnswer } from "../../../../state/review.js";
import { button, field } from "../controls.js";
import { fill, h, unseen } from "../dom.js";
import type { Editor } from "./editor.js";

const MAX_PARTS = 20;
const MAX_QUERIES = 10;

/** A sub-question as it is typed. */
export interface Part {
  /** Of the sub-question that it began as. */
  id?: number;
  text: string;
  queries: string;
}

const asPart = ({ id, text, queries }: SubQuestion): Part => ({ id, text, queries: queries.join("\n") });

export function planEditor(planned: SubQuestion[], drafted: Part[] | undefined, onChange: () => void): Editor<Part[]> {
  const parts = drafted ?? planned.map(asPart);
  const list = h("ol", { className: "parts" });
  const add = button("Add a sub-question", () => change(parts.push({ text: "", queries: "" }) - 1));

  function draw(): void {
    fill(list, parts.map(drawPart));
    add.hidden = parts.length >= MAX_PARTS;
  }

  function change(focusOn: number): void {
    draw();
    onChange();
    list.children[Math.min(focusOn, parts.length - 1)]?.querySelector("textarea")?.focus();
  }

  function drawPart(part: Part, i: number): HTMLElement {
    function input(name: "text" | "queries"): HTMLTextAreaElement {
      const area = h("textarea", { className: name, value: part[name], rows: 1, dir: "auto" });
      area.oninput = () => {
        part[name] = area.value;
      };
      return area;
    }
    function remove(): void {
      parts.splice(i, 1);
      change(i);
    }
    const text = Object.assign(input("text"), { ariaLabel: `Sub-question ${i + 1}`, maxLength: 2000 });
    const queries = Object.assign(input("queries"), { ariaLabel: `Searches for sub-question ${i + 1}` });
    queries.placeholder = "As it is worded";
    const drop = parts.length > 1 && button(["Drop", unseen(` sub-question ${i + 1}`)], remove, "quiet");
    return h("li", null, text, drop, field("Searches", queries));
  }

  draw();
  return {
    element: h("div", null, list, add),
    draft: () => parts,
    answer: () => (JSON.stringify(parts) === JSON.stringify(planned.map(asPart)) ? {} : answerFrom(parts, planned)),
  };
}

function answerFrom(parts: Part[], planned: SubQuestion[]): ReviewAnswer {
  const subQuestions = parts.flatMap(({ id, text, queries: lines }, i) => {
    const before = planned.find((part) => part.id === id);
    const queries = lines.split("\n").filter((line) => line.trim());
    if (queries.length > MAX_QUERIES)
      throw new Error(`Sub-question ${i + 1} may have ${MAX_QUERIES} searches at most.`);
    // A heading written for other words would mislead.
    const heading = before?.text === text ? before.heading : undefined;
    return text.trim() ? { text, heading, intent: before?.intent, queries } : [];
  });
  if (subQuestions.length === 0) throw new Error("A plan needs a sub-question. Write one, or cancel the run.");
  return { subQuestions };
}
