// The one place where the page takes markup: the server's own HTML report, in which all outside text is escaped.
import { call, overNetwork } from "../api.js";
import { h } from "../dom.js";
import { withRetry } from "../retry.js";
import { runPath } from "../wire.js";

interface Policy {
  createHTML(markup: string): string;
}
declare global {
  var trustedTypes: { createPolicy(name: string, rules: Policy): Policy } | undefined;
}

// The Content Security Policy allows this one policy, so no other code can turn a string into elements.
const rules: Policy = { createHTML: (markup) => markup };
const policy = globalThis.trustedTypes?.createPolicy("report", rules) ?? rules;

export async function loadReport(runId: string, signal: AbortSignal): Promise<HTMLElement> {
  const read = async (): Promise<string> =>
    overNetwork((await call(`${runPath(runId)}/report?format=html`, { signal })).text());
  // The head holds the style sheet, which the page has already.
  const markup = (await withRetry(read, signal)).replace(/<head>.*?<\/head>/s, "");
  const parsed = new DOMParser().parseFromString(policy.createHTML(markup), "text/html");
  const { lang, dir } = parsed.documentElement;
  return h("article", { className: "report", lang, dir, onkeydown: closeCardOnEscape }, [
    ...(parsed.querySelector("main")?.childNodes ?? []),
  ]);
}

/** A card is open while it has the focus. The next Tab still goes on from there. */
function closeCardOnEscape({ key, target }: KeyboardEvent): void {
  if (key === "Escape" && target instanceof HTMLElement && target.closest(".tip")) target.blur();
}
