import { describe, expect, test } from "vitest";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { ADDRESS, markdownOf, paragraphs, site } from "./pages.js";

const article = (html) =>
  markdownOf(site(`<article><h1>Tides</h1>${paragraphs(3)}${html}${paragraphs(2, "The ebb")}</article>`));
const SENTENCE = "The northern port handles 38% of all cargo on this coast.";

test.each([
  ["10<sup>−</sup><sup><i>6</i></sup>", "10^−6"],
  ["2<sup>n+1</sup>", "2^(n+1)"],
  ['10<span style="vertical-align: super">7</span>', "10^7"],
  ["<style>.c2{vertical-align:super}</style>10<span class=c2>7</span>", "10^7"],
  ['10<span style="font-size:.6em; position:relative; top:-0.33em">7</span>', "10^7"],
  ["101<sub>2</sub> and CO<sub>2</sub>", "101_2 and CO2"],
  ["3<sup>1</sup>/<sub>2</sub>", "3 1/2"],
  ['2019<sup><a href="#a">1</a>,<a href="#b">2</a></sup>', String.raw`2019\[1,2\]`],
  ['2019<a href="#a"><sup>1</sup></a>', String.raw`2019\[1\]`],
  ['5 <font face="Symbol">m</font>g', "5 μg"],
  ["<code>2<sup>32</sup></code>", "`2^32`"],
  ['<ol type="a" start="3"><li>Pay</ol><ol><li value="7">Mend</ol>', "- c. Pay\n\n7. Mend"],
])("%s reads as %s", (html, expected) => {
  expect(markdownOf(`<p>${html}</p>`)).toBe(expected);
});

test.each([
  `<section id="related-work"><h2>Related work</h2><p>${SENTENCE}</section>`,
  `<div id="social-policy"><h2>3 Social policy</h2><p>${SENTENCE}</div>`,
  `<div id="cookies" class="section level2"><h2>Biscuits</h2><p>${SENTENCE}</div>`,
  `<h2><span id="Market_share">${SENTENCE}</span></h2>`,
  `<p id="share-price">${SENTENCE}`,
  `<div id="tbl-share"><table><tr><th>Port<th>Note<tr><td>Avon<td>${SENTENCE}</table></div>`,
])("an id that names a subject removes nothing: %s", (html) => {
  expect(article(html)).toContain(SENTENCE);
});

test("an id that names a purpose still does", () => {
  expect(article(`<div id="comments"><h2>Comments</h2><div><p>${SENTENCE}</div></div>`)).not.toContain(SENTENCE);
});

test.each([
  ["<svg><title>Included</title><path/></svg>", "Included"],
  ['<i class="fa fa-check"></i>', "✓"],
  ['<svg><use xlink:href="#icon-cross"/></svg>', "✗"],
  ['<span title="Not offered"></span>', "Not offered"],
  ['<img src="/yes.png" alt="Yes">', "Yes"],
  ['<img src="/a.png" width="9" alt="Down"> 5%', "Down 5%"],
  ['<input type="checkbox">', "☐"],
  ['<img src="/a.png" width="9" alt="Flag"> France', "France"],
  [`<span class="sr-only">${SENTENCE}</span>`, ""],
])("in a cell, %s reads as %s", (cell, expected) => {
  expect(article(`<table><tr><th>Port<th>Tug<tr><td>Avon<td>${cell}</table>`)).toContain(`| Avon | ${expected} |`);
});

test("a title row is no header, and unmarked rows under groups are", () => {
  const rows = "<tr><td colspan=3>Ranges<tr><td><td colspan=2>2024<tr><td>Port<td>low<td>high<tr><td>Kiel<td>1<td>2";
  expect(article(`<table>${rows}</table>`)).toContain("Ranges\n\n| Port | 2024 low | 2024 high |");
});

test("words repeated under another heading or in one text stay, and a copy for another screen goes", () => {
  const count = (html) => article(html).split(SENTENCE).length - 1;
  expect(count(`<div><h2>North</h2><p>${SENTENCE}</div><div><h2>South</h2><p>${SENTENCE}</div>`)).toBe(2);
  expect(count(`<p>North?<p>${SENTENCE}<p>South?<p>${SENTENCE}`)).toBe(2);
  expect(count(`<div class="wide"><p>${SENTENCE}</div><div class="narrow"><p>${SENTENCE}</div>`)).toBe(1);
});

describe("a page whose text is out of sight", () => {
  test.each([
    `<h1>Tides</h1><div id="content" style="display:none">${paragraphs(4)}</div>`,
    `<div hidden><main>${paragraphs(4)}</main></div><p>Loading…`,
    `<div aria-hidden="true">${paragraphs(4)}</div><div role="dialog">${paragraphs(5, "Our list")}</div>`,
  ])("is read when it is plainly the content (%#)", (html) => {
    expect(markdownOf(html)).toContain("The tide was measured on day 4");
  });

  test("is otherwise left out, with the way to it", () => {
    expect(readHtml(`<h1>Tides</h1><div class="x1" hidden>${paragraphs(4)}</div>`)).toMatchObject({
      markdown: "# Tides",
      obstacle: "needs-javascript",
      warnings: [expect.stringContaining("--render")],
    });
  });
});

describe("comments", () => {
  const comments = (count) =>
    Array.from({ length: count }, (_, i) => `<div class="comment">${paragraphs(1, `Reply ${i}`)}</div>`).join("");

  test.each([
    ["a short post", ADDRESS, 1],
    ["a pull request", "https://example.org/sea/tides/pull/12", 6],
  ])("under %s are the content", (_, url, length) => {
    expect(readHtml(site(`<main><h1>Tides</h1>${paragraphs(length)}${comments(5)}</main>`), url).markdown).toContain(
      "Reply 4",
    );
  });

  test("that outweigh their article are left out with a warning", () => {
    const { markdown, warnings } = readHtml(site(`<main><h1>Tides</h1>${paragraphs(6)}${comments(9)}</main>`), ADDRESS);
    expect(markdown).not.toContain("Reply");
    expect(warnings).toEqual([expect.stringContaining("comments")]);
  });
});

describe("where a page goes on", () => {
  test.each([
    ["/tides", "/tides?page=2", true],
    ["/tides/", "/tides/2/", true],
    ["/tides-2.html", "/tides-3.html", true],
    ["/part1", "/part2", true],
    ["/tides", "/waves", false],
    ["/?p=4711", "/?p=4712", false],
    ["/tides", "https://other.example/tides?page=2", false],
    ["/tides", "/tides#more", false],
  ])("from %s, rel=next to %s is a continuation: %s", (here, next, expected) => {
    const url = `https://example.org${here}`;
    const { metadata } = readHtml(site(`<article>${paragraphs(3)}</article>`, `<link rel="next" href="${next}">`), url);
    expect(metadata.continuesAt).toBe(expected ? new URL(next, url).href : undefined);
  });

  test.each([
    ['<frameset><frame src="text.html"></frameset>', "https://example.org/guide/text.html"],
    [
      '<script src="a.js"></script><iframe src="/text"></iframe><iframe src="/ad" width="1"></iframe>',
      "https://example.org/text",
    ],
    [`${paragraphs(3)}<iframe src="/video"></iframe>`, undefined],
    ['<iframe src="file:///notes.txt"></iframe>', undefined],
  ])("only a lone frame on the web is (%#)", (html, expected) => {
    const { metadata, obstacle } = readHtml(html, ADDRESS);
    expect([metadata.continuesAt, obstacle]).toEqual([expected, undefined]);
  });
});
