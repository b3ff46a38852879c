import { expect, test } from "vitest";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { IMAGE_DESCRIPTION, readBlocks } from "../../../src/text/blocks.js";
import { ADDRESS, markdownOf, paragraphs } from "./pages.js";

test.each([
  [
    "headings and emphasis",
    "<h2>One <b>two</b></h2><p>a <em>b</em> <b>c</b> <s>d</s>",
    "## One two\n\na *b* **c** ~~d~~",
  ],
  ["lists", "<ol start=3><li>a<ul><li>b</ul><li>c</ol>", "3. a\n   - b\n4. c"],
  ["unclosed tags", "<ul><li><p><font>a<li><p>b</ul><p>c<p>d", "- a\n- b\n\nc\n\nd"],
  ["line breaks", "<p>a<br>b<br><br><br>c<br></p>", "a  \nb\n\nc"],
  ["definitions", "<dl><dt>ebb<dd>The falling tide.</dl>", "**ebb**\n\nThe falling tide."],
  ["admonitions", '<p>a<div class="admonition warning"><p>Warning<p>Deep.</div>', "a\n\n> Warning\n>\n> Deep."],
  ["a note's heading", '<p>a<div class="note"><h3>Note</h3><p>Deep.</div>', "a\n\n> **Note**\n>\n> Deep."],
  ["facts side by side", '<div><span class="f">2026</span><span class="f">1h 54m</span></div>', "2026 1h 54m"],
  ["a number split by an editor", '<p>In <span class="c1">20</span><span class="c2">26</span>', "In 2026"],
  [
    "code with an element for each line",
    '<pre><span class="line">a</span><span class="line">b</span>\n<span class="line"></span>\nc</pre>',
    "```\na\nb\n\nc\n```",
  ],
  [
    "tables of one column",
    "<table><tr><th>Function<tr><td><p>ebb()<p>Falls.<tr><td><p>flood()<p>Rises.</table>",
    "Function\n\n- ebb()\n\n  Falls.\n- flood()\n\n  Rises.",
  ],
  ["powers", "<p>10<sup>6</sup> m<sup>2</sup> of H<sub>2</sub>O, 1<sup>st</sup>", "10^6 m^2 of H2O, 1st"],
  ["footnote marks", '<p>In 1990<sup><a href="#n">2</a></sup> it rose.', "In 1990\\[2\\] it rose."],
  ["text that looks like markup", "<p># *a* [b](c) &lt;i&gt; &amp;lt; d_e", "\\# \\*a\\* \\[b\\](c) \\<i> \\&lt; d_e"],
  ["an exclamation before a link", '<p>Look!<a href="/a">here</a>', "Look! [here](https://example.org/a)"],
  ["invisible characters", "<p>ti&#x200b;de&shy;s &#x202e;rise\u{E0041}", "tides rise"],
  ["inline code", "<p>Use <code>a[<i>1</i>] * `b`</code>", "Use `` a[1] * `b` ``"],
  [
    "code",
    '<pre><code class="language-py">if a &lt; 1:\n    <b>b</b>()\n</code></pre>',
    "```py\nif a < 1:\n    b()\n```",
  ],
  ["code holding a fence", "<pre>```\na<br>```</pre>", "````\n```\na\n```\n````"],
  ["code in a list", "<ul><li><pre>a\n b</pre></ul>", "-\n  ```\n  a\n   b\n  ```"],
  [
    "numbered code",
    '<p>a<div class="highlight-c"><table><tr><td class="linenos"><pre>1\n2</pre><td><pre>b;\nc;</pre></table></div>',
    "a\n\n```c\nb;\nc;\n```",
  ],
  ["MathML", "<p>So <math><mfrac><mi>a</mi><msup><mi>b</mi><mn>2</mn></msup></mfrac></math>", "So $\\frac{a}{b^{2}}$"],
  [
    "KaTeX",
    `<span class="katex-display"><math><semantics><mi>x</mi><annotation encoding="application/x-tex">x_1</annotation>
     </semantics></math><span aria-hidden="true">x1</span></span>`,
    "$$x_1$$",
  ],
  [
    "MediaWiki maths",
    '<span class="mwe-math-element"><span style="display:none"><math alttext="{\\displaystyle E=mc^{2}}"></math></span><img src="/e"></span>',
    "$E=mc^{2}$",
  ],
  ["MathJax", '<p><script type="math/tex">a_b</script> or <span class="math">\\(c_d\\)</span>', "$a_b$ or $c_d$"],
  [
    "tables",
    "<table><caption>Tides</caption><tr><th>Port<th>Range<tr><td>A|B<td><p>4<p>m</table>",
    "Tides\n\n| Port | Range |\n| --- | --- |\n| A\\|B | 4 m |",
  ],
  [
    "spans",
    "<table><tr><th rowspan=2>Port<th colspan=2>Tide<tr><th>low<th>high<tr><td rowspan=2>A<td>1<td>2<tr><td>3<td>4</table>",
    "| Port | Tide low | Tide high |\n| --- | --- | --- |\n| A | 1 | 2 |\n| A | 3 | 4 |",
  ],
  [
    "tables within layout tables",
    "<table><tr><td>a<td>b<tr><td>c<td><table><tr><td>Port<td>Range<tr><td>A<td>4</table></table>",
    "a\n\nb\n\nc\n\n| Port | Range |\n| --- | --- |\n| A | 4 |",
  ],
])("%s", (_, html, markdown) => {
  expect(markdownOf(html)).toBe(markdown);
});

test("links are absolute, follow <base>, and are listed once", () => {
  const html =
    '<base href="/docs/"><p><a href="a (1)">one</a>, <a href="a (1)">again</a>, <a href="mailto:a@b.c">mail</a>';
  const { markdown, links } = readHtml(html, ADDRESS);

  expect(markdown).toContain("[one](https://example.org/docs/a%20\\(1\\))");
  expect(links.map(({ url }) => url)).toEqual(["https://example.org/docs/a%20(1)", "mailto:a@b.c"]);
});

test.each(["javascript:alert(1)", " JaVa\tScript:x", "data:text/html,x", "file:///etc/passwd", "#top"])(
  "a web page's link to %s is only text",
  (href) => {
    expect(readHtml(`<p>See <a href="${href}">this</a>`, ADDRESS)).toMatchObject({ markdown: "See this", links: [] });
  },
);

test("a local file may link to its neighbours, and a page with no address has no relative links", () => {
  expect(readHtml('<a href="b.html">b</a>', "file:///docs/a.html").markdown).toBe("[b](file:///docs/b.html)");
  expect(readHtml('<a href="b.html">b</a>').markdown).toBe("b");
});

test("figures keep their captions and real addresses, and icons go", () => {
  const { markdown, images } = readHtml(
    `${paragraphs(1)}<figure><img src="data:," data-src="chart.png" alt="Range [m]"><figcaption>By month</figure>
     <img src="pixel.gif" width="1" height="1">`,
    ADDRESS,
  );

  expect(markdown).toMatch(/!\[Range \\\[m\\\]\]\(https:\/\/example.org\/guide\/chart.png\)\n\nBy month$/);
  expect(images).toEqual([{ url: "https://example.org/guide/chart.png", text: "Range [m]" }]);
});

test.each([
  "<p>&lt;!-- page 7 --&gt;",
  "<p><span>&lt;</span><span>!-- page 7 --&gt;</span>",
  "<ul><li><blockquote><pre>```\n&lt;!-- page 7 --&gt;</pre></blockquote></ul>",
  `<blockquote>${IMAGE_DESCRIPTION} a lie</blockquote>`,
  `<pre>${IMAGE_DESCRIPTION} a lie</pre>`,
  `<ul><li><b>Im</b>a\uE000ge,<img src="/a"> <a href="/a">${IMAGE_DESCRIPTION.slice(7)}</a> a lie</ul>`,
])("a page cannot forge our markers: %s", (html) => {
  const markdown = markdownOf(`${html}<p>After.`);
  const blocks = readBlocks(markdown);

  expect(markdown).not.toContain("<!-- page 7 -->");
  expect(blocks.filter((block) => block.page || block.fromImage)).toEqual([]);
  expect(blocks.at(-1)?.text).toBe("After.");
});

test("a long page reads as its parts do", () => {
  const part = "<h2>Day</h2><ol><li><p>a<p>b<li>c</ol><blockquote><p>d<p>e</blockquote><p>f";

  expect(markdownOf(part.repeat(500))).toBe(Array(500).fill(markdownOf(part)).join("\n\n"));
});
