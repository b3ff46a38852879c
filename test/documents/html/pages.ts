import { readHtml } from "../../../src/documents/html/read-html.js";

export const ADDRESS = "https://example.org/guide/tides";

export function markdownOf(html: string): string {
  return readHtml(html, ADDRESS).markdown;
}

/** Distinct paragraphs of plausible length. */
export function paragraphs(count: number, subject = "The tide"): string {
  return Array.from(
    { length: count },
    (_, day) =>
      `<p>${subject} was measured on day ${day + 1}, when the water stood well above the old harbour wall and ` +
      "the boats that had been left on the mud overnight were lifted clear before dawn.</p>",
  ).join("");
}

export function jsonLd(item: unknown): string {
  return `<script type="application/ld+json">${JSON.stringify(item)}</script>`;
}

/** A page with the boilerplate that most sites put around their content. */
export function site(content: string, head = ""): string {
  return `<!doctype html><html lang="en"><head>${head}</head><body class="has-sidebar cookies-not-set">
    <header role="banner"><a href="/">BOILERPLATE logo</a></header>
    <nav><ul><li><a href="/news">BOILERPLATE news</a><li><a href="/about">BOILERPLATE about</a></ul></nav>
    <div class="cookie-notice"><p>BOILERPLATE We use cookies to improve this site. <button>Accept</button></div>
    <div id="page">${content}<div class="sidebar"><p>BOILERPLATE is all that this side column has to offer.</div></div>
    <footer><p>BOILERPLATE Copyright of the Harbour Gazette, all rights reserved.</footer></body></html>`;
}
