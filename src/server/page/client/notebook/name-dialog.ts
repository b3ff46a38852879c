import { attempt, button, buttonRow, field, form, problemLine, submitButton } from "../controls.js";
import { openDialog } from "../dialog.js";
import { type Child, h } from "../dom.js";
import { navigate } from "../navigation.js";
import { notebookPath } from "../wire.js";

interface Creation {
  title: string;
  verb: string;
  suggestion: string;
  above?: Child;
  create(name: string): Promise<unknown>;
}

/** Asks what to call a new notebook, makes it, and goes there. */
export function askForName({ title, verb, suggestion, above, create }: Creation): void {
  openDialog(title, (close) => {
    const input = h("input", { value: suggestion, required: true, maxLength: 80, autocomplete: "off" });
    input.pattern = String.raw`[\p{L}\p{N}][\p{L}\p{N}._\-]*`;
    const problem = problemLine();
    const submit = submitButton(verb);
    async function work(): Promise<void> {
      await create(input.value);
      navigate(notebookPath(input.value));
    }
    const name = field("Name", input, "Letters, digits, dots, dashes or underscores");
    const buttons = buttonRow(submit, button("Close", close));
    return form("stack", () => attempt(submit, problem, work), above, name, problem, buttons);
  });
}
