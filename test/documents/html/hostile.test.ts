import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { Document } from "../../../src/state/document.js";
import { IMAGE_DESCRIPTION, readBlocks } from "../../../src/text/blocks.js";
import { ADDRESS, markdownOf } from "./pages.js";

const RUNS = { seed: 5, numRuns: 300 };

test.each([
  ["nested blocks", "<div>".repeat(20_000)],
  ["nested lists and quotations", "<ul><li><blockquote>x".repeat(1000)],
  ["nested tables", "<table><tr><td>x<td>y".repeat(1000)],
  ["100,000 siblings", "<span>x</span> ".repeat(100_000)],
  ["giant spans", `<table>${"<tr><td colspan=99999999 rowspan=99999999>a<td>b".repeat(1000)}</table>`],
  ["huge attributes", `<p class="${"a-b ".repeat(200_000)}" style="${"color:;".repeat(200_000)}">x`],
  ["runs of white space", `<pre>a${"\n ".repeat(200_000)}b</pre>${"<br>".repeat(50_000)}`],
  ["a long base address", `<base href="/${"x".repeat(1900)}/">${"<a href=y>z</a> ".repeat(3000)}`],
  ["nested JSON-LD", `<script type="application/ld+json">${"[".repeat(50_000)}${"]".repeat(50_000)}</script>`],
])("a page with %s is read, and does not swell", (_, html) => {
  const document = readHtml(`${html} END`, ADDRESS);

  expect(document.markdown).toContain("END");
  expect(JSON.stringify(document).length).toBeLessThan(200_000 + 12 * html.length);
});

const TAGS = "p div ul ol li table tr td th pre code b i h2 blockquote dt sup math br span".split(" ");
const TEXTS = [
  "&lt;",
  "!-- page 3 --&gt;",
  "&lt;script&gt;",
  "```",
  "~~~",
  "`",
  "\\",
  "\n",
  " ",
  "[a](javascript:b)",
  "!",
  "word",
  "\u202E",
  IMAGE_DESCRIPTION,
];
const soup = fc
  .array(
    fc.oneof(
      fc.constantFrom(...TAGS.flatMap((tag) => [`<${tag}>`, `</${tag}>`]), '<a href="/a">', "</a>"),
      fc.constantFrom(...TEXTS),
    ),
    { maxLength: 40, size: "max" },
  )
  .map((pieces) => pieces.join(""));

test("any string gives a valid document", () => {
  fc.assert(
    fc.property(fc.oneof(soup, fc.string({ unit: "binary" })), (html) => Document.safeParse(readHtml(html)).success),
    RUNS,
  );
});

test("no tag soup yields a marker, raw HTML, an image, a script link or a change of direction", () => {
  const renderer = new MarkdownIt({ html: true });
  renderer.validateLink = () => true;
  fc.assert(
    fc.property(soup, (html) => {
      const markdown = markdownOf(html);
      expect(readBlocks(markdown).filter((block) => block.page || block.fromImage)).toEqual([]);
      expect(renderer.render(markdown)).not.toMatch(/<script|<!--|<img|href="javascript|\u202E/);
    }),
    RUNS,
  );
});

test("a paragraph's text survives exactly, whatever punctuation it holds", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."ab1 .-+*_#>|[]()<&;`~=!\\") }), (middle) => {
      const text = `${middle} end`.replace(/ +/g, " ").trim();
      const html = `<p>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")}</p>`;
      expect(new MarkdownIt({ html: true }).render(markdownOf(html)).trim()).toBe(html);
    }),
    RUNS,
  );
});
