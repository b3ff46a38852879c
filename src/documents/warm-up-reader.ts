import { parseDocument } from "./parse-document.js";

const PAGE = `<!doctype html><title>Tides</title><nav><a href="/">Home</a></nav><main><h1>Tides</h1>
<p>The <a href="/moon">Moon</a> causes <em>most</em> of the tides.</p><ul><li>High<li>Low</ul>
<table><tr><th>Tide<th>Hour<tr><td>High<td>6</table></main>`;

/** Loads and compiles the HTML reader, so that a run's first pages do not wait for that. */
export async function warmUpReader(): Promise<void> {
  await parseDocument(PAGE, { url: "https://example.org/" });
}
