import { expect, test } from "vitest";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { ADDRESS, jsonLd, paragraphs, site } from "./pages.js";

const APP = '<div id="root"></div><script src="/app.js"></script>';

test.each([
  ["browser-check", "<title>Just a moment...</title><noscript>Enable JavaScript and cookies to continue</noscript>"],
  [
    "browser-check",
    "<h1>example.org</h1><p>Checking your browser before accessing example.org. This process is automatic.",
  ],
  ["browser-check", "<p>Our systems have detected unusual traffic from your computer network. Please try again later."],
  [
    "browser-check",
    "<title>Access Denied</title><p>You don't have permission to access this server.<p>Reference #18.2",
  ],
  ["browser-check", '<script src="https://ct.captcha-delivery.com/c.js"></script>'],
  ["consent-wall", "<h1>Before you continue</h1><p>We use cookies and data to deliver and maintain our services."],
  ["consent-wall", '<div role="dialog" class="consent"><p>We value your privacy. <button>Accept all</button></div>'],
  [
    "consent-wall",
    "<p>Wir verwenden Cookies, um Inhalte und Anzeigen zu personalisieren.<p><button>Zustimmen</button>",
  ],
  [
    "paywall",
    site(
      `<article><h1>Tides</h1>${paragraphs(1)}<div class="subscribe">Subscribe to continue reading.</div></article>`,
    ),
  ],
  ["paywall", site(`<h1>Tides</h1>${paragraphs(2)}`, jsonLd({ "@type": "NewsArticle", isAccessibleForFree: "False" }))],
  ["login", '<title>Sign in · Example</title><form><label>Password <input type="password"></label></form>'],
  ["login", site("<main><p>You must be logged in to view this page.</main>")],
  ["not-found", site("<main><h1>Page not found</h1><p>Try the search box, or one of the sections above.</main>")],
  ["not-found", site("<main><h1>Oops!</h1><p>Sorry, we couldn’t find the page you were looking for.</main>")],
  ["not-found", "<title>404 Not Found</title><h1>Not Found</h1><p>The requested URL /a was not found on this server."],
  ["not-found", "<title>404 - Seite nicht gefunden</title><p>Zur Startseite"],
  ["needs-javascript", `<noscript>You need to enable JavaScript to run this app.</noscript>${APP}`],
  ["needs-javascript", `<title>Tides</title><p>Loading…</p>${APP}`],
])("%s is recognised: %#", (obstacle, html) => {
  expect(readHtml(html, ADDRESS).obstacle).toBe(obstacle);
});

test.each([
  ["one short line under a cookie banner", site("<main><p>The office opens at nine.</main>")],
  ["a few words and a script", `<p>Closed today.</p>${APP}`],
  ["a paragraph and a noscript notice", `<noscript>Please enable JavaScript.</noscript>${paragraphs(1)}`],
  ["a paragraph beside a login form", `${paragraphs(1)}<form>Please log in <input type="password"></form>`],
  [
    "a note on 404",
    "<title>What 404 means</title><p>A server answers 404 Not Found when it has nothing at an address.",
  ],
  ["a reference page on 404", `<title>404 Not Found - HTTP</title><h1>404 Not Found</h1>${paragraphs(4)}`],
  [
    "a note on CAPTCHAs",
    '<h1>CAPTCHA</h1><p>A CAPTCHA says "verify you are human". The term was coined in 2003 by researchers at Carnegie Mellon University in Pittsburgh.',
  ],
  [
    "a recipe",
    '<h1>Cookies</h1><div class="cookie-recipe"><p>Bake the cookies for twelve minutes, until golden.</div>',
  ],
  ["a manual's page on logging in", "<h1>Log in</h1><p>Run the login command and paste the token that it asks for."],
  ["a whole article that asks for subscribers", `${paragraphs(8)}<p>Subscribe to read more like this.`],
  ["a table under a cookie notice", `<p>We use cookies.<table>${"<tr><td>Dover<td>6.7 m".repeat(2)}</table>`],
  ["an index of links", '<h1>Files</h1><ul><li><a href="a">First report</a><li><a href="b">Second report</a></ul>'],
])("%s is a real page", (_, html) => {
  const { obstacle, markdown } = readHtml(html, ADDRESS);

  expect(obstacle).toBeUndefined();
  expect(markdown).not.toBe("");
});

test("a page of one paragraph keeps its links", () => {
  const { markdown, links } = readHtml(
    site('<p>The bridge was built by <a href="/firm">a firm from Leeds</a>.'),
    ADDRESS,
  );

  expect(markdown).toBe("The bridge was built by [a firm from Leeds](https://example.org/firm).");
  expect(links).toHaveLength(1);
});

test("a page that needs JavaScript is read from its JSON-LD where that holds the article", () => {
  const document = readHtml(APP + jsonLd({ "@type": "Article", articleBody: "Tides rise.\nTides fall." }));

  expect(document).toMatchObject({
    markdown: "Tides rise.\n\nTides fall.",
    warnings: [expect.stringContaining("JSON-LD")],
  });
  expect(document.obstacle).toBeUndefined();
});
