import type { NotebookMatches, RecalledQuote } from "../../../../state/notebook.js";
import { counted, shorten } from "../../../../text/format.js";
import { callForJson } from "../api.js";
import { attempt, form, problemLine, submitButton } from "../controls.js";
import { type Child, fill, h } from "../dom.js";
import { sourceLink, when } from "../format.js";
import { announce } from "../layout.js";
import { memory } from "../memory.js";
import { notebookPath } from "../wire.js";

/** Searches what a notebook holds, which costs nothing. */
export function recallForm(name: string): Child {
  const typed = memory<string>(`recall.${name}`);
  const input = h("input", { type: "search", ariaLabel: "Look up in this notebook", required: true, maxLength: 1000 });
  input.placeholder = "Look up what it holds on…";
  input.value = typed.read() ?? "";
  const results = h("div", { className: "recalled" });
  const problem = problemLine();
  const submit = submitButton("Look up");

  async function lookUp(): Promise<void> {
    const query = new URLSearchParams({ question: input.value });
    const { claims, quotes } = await callForJson<NotebookMatches>(`${notebookPath(name)}/recall?${query}`);
    const found = [
      ...claims.map(({ text, evidence }) => {
        const passages = evidence.map((quote) => (quote.quote === text ? origin(quote) : passage(quote)));
        return h("li", null, h("p", { dir: "auto" }, text), passages);
      }),
      ...quotes.map((quote) => h("li", null, passage(quote))),
    ];
    const nothing = h(
      "p",
      { className: "empty" },
      "It holds nothing on that. Try other words, or ask in this notebook.",
    );
    fill(results, found.length > 0 ? h("ul", { className: "entries" }, found) : nothing);
    announce(counted(found.length, "result"));
  }

  input.oninput = () => {
    typed.write(input.value);
    if (!input.value) fill(results);
  };
  if (input.value) void attempt(submit, problem, lookUp);
  return [form("lookup", () => attempt(submit, problem, lookUp), input, submit), problem, results];
}

function passage(quote: RecalledQuote): HTMLElement {
  return h("blockquote", { dir: "auto" }, shorten(quote.quote, 900), origin(quote));
}

function origin(quote: RecalledQuote): HTMLElement {
  return h("small", null, sourceLink(quote), quote.page ? `, p. ${quote.page}` : "", provenance(quote));
}

export function provenance({ accessedAt, imported }: { accessedAt: string; imported: boolean }): Child {
  return [" · read ", when(accessedAt), imported && " · imported, not confirmed here"];
}
