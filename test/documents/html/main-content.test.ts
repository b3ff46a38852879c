import { expect, test } from "vitest";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { ADDRESS, jsonLd, markdownOf, paragraphs, site } from "./pages.js";

const comments = (count) =>
  Array.from({ length: count }, (_, n) => `<div class="comment">${paragraphs(1, `Reply ${n}`)}</div>`).join("");

test("an article loses its menus, banners, promotions and comments, and their links", () => {
  const { markdown, links } = readHtml(
    site(
      `<article><h1>Tides</h1><div class="share-bar"><a href="/share">BOILERPLATE</a></div>${paragraphs(4)}
       <p><a href="/other">BOILERPLATE ten more stories about the sea</a></p><div>Advertisement</div>
       <p><a href="https://noaa.example/data">The complete tide gauge records</a></p>${paragraphs(3, "The ebb")}
       <h2>You may also like</h2></article><section id="comments">${comments(20)}</section>`,
      jsonLd({ "@type": "NewsArticle" }),
    ),
    ADDRESS,
  );

  expect(markdown).toMatch(/^# Tides\n\nThe tide was measured on day 1,/);
  expect(markdown).toContain("The ebb was measured on day 3");
  expect(markdown).not.toMatch(/BOILERPLATE|Reply|Advertisement|also like/);
  expect(links).toEqual([{ url: "https://noaa.example/data", text: "The complete tide gauge records" }]);
});

test("a thread keeps its question and every reply", () => {
  const html = site(
    `<main><div class="question">${paragraphs(2, "My question")}</div><div>${comments(30)}</div></main>`,
  );
  const { markdown } = readHtml(html, "https://example.org/questions/17/tides");

  expect(markdown).toContain("My question");
  expect(markdown.match(/Reply \d+/g)).toHaveLength(30);
});

test("a listing keeps each card, linked by its title", () => {
  const cards = [1, 2, 3, 4, 5].map(
    (n) =>
      `<a class="card" href="/tent/${n}"><h3>Ridge tent number ${n}</h3><div><span>Sleeps two</span><span>$${n}9</span></div></a>`,
  );
  const markdown = markdownOf(site(`<main><h1>Tents</h1><div>${cards.join("")}</div></main>`));

  expect(markdown).toContain("### [Ridge tent number 5](https://example.org/tent/5)\n\nSleeps two $59");
  expect(markdown.match(/Ridge tent/g)).toHaveLength(5);
  expect(markdown).not.toContain("BOILERPLATE");
});

test("a product keeps its price and specifications, but not its reviews", () => {
  const product = `<main><h1>Tide clock</h1><div>$40</div>${paragraphs(1)}
    <table><tr><th>Weight<td>300 g<tr><th>Width<td>20 cm</table><div class="reviews">${paragraphs(9, "A buyer")}</div></main>`;
  const markdown = markdownOf(site(product, jsonLd({ "@type": "Product" })));

  expect(markdown).toContain("$40");
  expect(markdown).toContain("| Weight | 300 g |");
  expect(markdown).not.toContain("A buyer");
});

test("one long section of a manual does not crowd out the short ones, whatever they are called", () => {
  const markdown = markdownOf(
    site(`<div role="main"><section id="cookies"><h2>Cookies<a href="#cookies">¶</a></h2>${paragraphs(1, "A jar")}</section>
      <ul><li><a href="#cookies">Jump to cookies</a></ul><section id="usage"><h2>Usage</h2>${paragraphs(30)}</section></div>`),
  );

  expect(markdown).toMatch(/^## Cookies\n\nA jar .*\n\n## Usage/);
});

test.each(["sidebar-layout", "modal", "css-1ad3x"])("content in a wrapper named %s is kept", (name) => {
  expect(markdownOf(site(`<div class="${name}">${paragraphs(5)}</div>`))).toContain("day 5");
});

test.each([
  "<p hidden>SECRET</p>",
  '<p aria-hidden="true">SECRET</p>',
  '<p style="DISPLAY : none">SECRET</p>',
  '<p style="color:red;visibility:hidden">SECRET</p>',
  '<p style="opacity:0">SECRET</p>',
  '<p style="font-size:0px">SECRET</p>',
  '<p style="position:absolute;left:-9999px">SECRET</p>',
  '<p style="height:0;overflow:hidden">SECRET</p>',
  '<p style="color:#fff;background:#fff">SECRET</p>',
  '<span class="sr-only">SECRET</span>',
  '<style>.x, .y { display: none }</style><p class="y">SECRET</p>',
  "<!-- SECRET --><template>SECRET</template><script>SECRET</script><noscript>SECRET</noscript>",
])("hidden text is left out: %s", (hidden) => {
  const markdown = markdownOf(`<article>${paragraphs(1)}${hidden}${paragraphs(1, "The ebb")}</article>`);

  expect(markdown).toContain("The ebb");
  expect(markdown).not.toContain("SECRET");
});

test.each([
  '<div role="tabpanel" hidden>SHOWN</div>',
  '<button aria-controls="a">Why?</button><div id="a" hidden>SHOWN</div>',
  "<details><summary>Why?</summary>SHOWN</details>",
  "<h3><button>SHOWN</button></h3><p>At noon.",
  '<button aria-controls="answer">When is it SHOWN?</button><div id="answer" hidden>At noon.</div>',
  '<div role="button"><h3>The spring tide is SHOWN at the old harbour wall</h3><p>At noon.</div>',
  '<div class="hidden md:block">SHOWN</div>',
  '<div style="opacity:0;transform:translateY(9px)">SHOWN</div>',
  '<style>@media print { .a { color: red } .b { display: none } }</style><div class="b">SHOWN</div>',
])("text that a reader gets to see is kept: %s", (shown) => {
  expect(markdownOf(`<article>${paragraphs(2)}${shown}</article>`)).toContain("SHOWN");
});

test("a page that is veiled until its scripts load is read, but not what is hidden within it", () => {
  const markdown = markdownOf(`<div style="visibility:hidden"><h1>Tides</h1>${paragraphs(9)}<p hidden>SECRET</div>`);

  expect(markdown).toContain("day 9");
  expect(markdown).not.toContain("SECRET");
});

test("an article keeps its sections of links, its documents and the words of its sentences", () => {
  const article = `${paragraphs(6)}<p>It was first described by <a class="author" href="/p">Pytheas</a> on his voyage north.
    <p><a href="/report.pdf">The harbour master's report</a><h2>See also</h2><ul><li><a href="/moon">The moon</a></ul>`;
  const { links } = readHtml(site(`<article>${article}</article>`, jsonLd({ "@type": "Article" })), ADDRESS);

  expect(links.map(({ text }) => text)).toEqual(["Pytheas", "The harbour master's report", "The moon"]);
});

test("the stories that follow an article are left out", () => {
  const others = [1, 2, 3].map((n) => `<article>${paragraphs(2, `Story ${n}`)}</article>`).join("");
  const markdown = markdownOf(site(`<article>${paragraphs(9)}</article>${others}`, jsonLd({ "@type": "Article" })));

  expect(markdown).toContain("day 9");
  expect(markdown).not.toContain("Story");
});

test("a card that is repeated for another screen goes whole", () => {
  const card = (n, size) =>
    `<div><img src="/${n}-${size}.png"><h2><a href="/${n}">The water stood above the harbour wall on day ${n}</a></h2>Ada</div>`;
  const markdown = markdownOf(
    `<main>${card(1, "wide")}${card(2, "wide")}${card(3, "wide")}${card(1, "narrow")}</main>`,
  );

  expect(markdown.match(/Ada/g)).toHaveLength(3);
  expect(markdown).not.toContain("narrow");
});

test("a long section does not crowd out the short ones beside it", () => {
  const markdown = markdownOf(
    site(`<div><div class="usage"><h2>Usage</h2>${paragraphs(9)}</div>
      <div class="history"><h2>History</h2><p>The gauge was first read by the harbour master in 1846.</div></div>`),
  );

  expect(markdown).toContain("1846");
});

test("a fact that two lists share stays in both", () => {
  const plan = (name) => `<h2>${name}</h2><ul><li>Tide tables for every port on the coast<li>${name} support</ul>`;

  expect(markdownOf(plan("Basic") + plan("Full")).match(/every port/g)).toHaveLength(2);
});
