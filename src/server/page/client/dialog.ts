import { action, button, buttonRow, problemLine } from "./controls.js";
import { type Child, h, newId } from "./dom.js";

/** The browser keeps the focus inside, closes it on Escape, and gives the focus back. */
export function openDialog(title: string, draw: (close: () => void) => Child, className = ""): void {
  const id = newId();
  const dialog = h("dialog", { className, "aria-labelledby": id, onclose: () => dialog.remove() });
  dialog.append(
    h(
      "div",
      null,
      h("h2", { id }, title),
      draw(() => dialog.close()),
    ),
  );
  // Only the backdrop is the dialog itself.
  dialog.addEventListener("mousedown", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
}

export function closeDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

interface Confirmation {
  question: string;
  consequence: string;
  yes: string;
  no: string;
  work(): Promise<void>;
}

/** For what cannot be undone. The harmless answer has the focus. */
export function confirmFirst({ question, consequence, yes, no, work }: Confirmation): void {
  openDialog(question, (close) => {
    const problem = problemLine();
    const proceed = action(yes, problem, () => work().then(close), "danger");
    return [h("p", null, consequence), problem, buttonRow(button(no, close), proceed)];
  });
}
