import { tickBox } from "../../symbol-fonts.js";
import { fieldAddress, fieldText } from "../word-fields.js";
import { attributeOf, childOf, elementsOf, textOf, type XmlElement } from "../xml-tree.js";
import { isSet, valueAt } from "./styles.js";

/** Follows the fields whose start, code, result and end are strewn over many runs. */
export interface Fields {
  /** Takes a mark or a piece of code, and gives what the field shows there of itself. */
  take(element: XmlElement): string;
  /** Text within a field's code is not shown, even if it is the result of a field nested there. */
  isInCode(): boolean;
  address(): string | undefined;
}

const MAX_NESTING = 20;

export function followFields(): Fields {
  const open: { code: string; hasResult: boolean }[] = [];
  const isInCode = (): boolean => open.some(({ hasResult }) => !hasResult);

  function take(element: XmlElement): string {
    const field = open.at(-1);
    const mark = attributeOf(element, "fldCharType");
    if (mark === "begin") {
      const shown = isInCode() ? "" : formText(childOf(element, "ffData"));
      if (open.length < MAX_NESTING) open.push({ code: "", hasResult: false });
      return shown;
    }
    if (!field) return "";
    if (mark === "separate") field.hasResult = true;
    else if (mark === "end") open.pop();
    else field.code += textOf(element);
    return mark === "end" && !field.hasResult && !isInCode() ? fieldText(field.code) : "";
  }

  return { take, isInCode, address: () => open.map(({ code }) => fieldAddress(code)).findLast(Boolean) };
}

/** The state of a tick box, or the choice from a list, in a form. */
function formText(form: XmlElement | undefined): string {
  const box = childOf(form, "checkBox");
  if (box) return tickBox(isSet([box], childOf(box, "checked") ? "checked" : "default"));
  const list = childOf(form, "ddList");
  return valueAt(elementsOf(list, "listEntry")[Number(valueAt(list, "result") ?? valueAt(list, "default") ?? 0)]) ?? "";
}
