import { expect, test } from "vitest";
import { isoDate } from "../../../src/documents/html/dates.js";
import { readHtml } from "../../../src/documents/html/read-html.js";
import { ADDRESS, jsonLd, paragraphs, site } from "./pages.js";

test("a news page gives its title without the site's name, its author, date and canonical address", () => {
  const graph = [
    { "@type": "NewsArticle", datePublished: "2024-05-17T23:00:00-08:00", author: { "@id": "#a" } },
    { "@type": "Person", "@id": "#a", name: "A. Writer" },
  ];
  const head = `<title>Tides &amp; time | Gazette</title><meta property="og:site_name" content="Gazette">
    <link rel="canonical" href="/tides"><meta name="description" content="Why seas rise.">${jsonLd({ "@graph": graph })}`;

  const { title, metadata } = readHtml(site(paragraphs(2), head), ADDRESS);

  expect(title).toBe("Tides & time");
  expect(metadata).toEqual({
    authors: ["A. Writer"],
    published: "2024-05-17",
    container: "Gazette",
    description: "Why seas rise.",
    language: "en",
    canonicalUrl: "https://example.org/tides",
    openGraph: { site_name: "Gazette" },
    jsonLd: [{ "@graph": graph }],
  });
});

test("a paper's citation tags come before all else", () => {
  const tags = [
    ["citation_title", "On tides"],
    ["citation_author", "One, A."],
    ["citation_author", "Two, B."],
    ["author", "The publisher"],
    ["citation_publication_date", "2021/3"],
    ["citation_journal_title", "Oceans"],
    ["citation_doi", "https://doi.org/10.1000/ABC.1"],
  ];
  const head = tags.map(([name, content]) => `<meta name="${name}" content="${content}">`).join("");

  expect(readHtml(`<title>Oceans</title>${head}`)).toMatchObject({
    title: "On tides",
    metadata: { authors: ["One, A.", "Two, B."], published: "2021-03", doi: "10.1000/abc.1", kind: "article" },
  });
});

test("with broken JSON-LD and no tags, the visible page is used", () => {
  const html = `<script type="application/ld+json">{oops</script>${jsonLd([null, { "@type": 1, author: 2 }])}
    <svg><title>Icon</title></svg><article><h1>Tides</h1><p class="byline">By A. Writer<p><time>3 May 2020</time>`;

  expect(readHtml(html)).toMatchObject({
    title: "Tides",
    metadata: { authors: ["A. Writer"], published: "2020-05-03" },
  });
});

test.each([
  ["2024", "2024"],
  ["20240517", "2024-05-17"],
  ["2024年5月17日", "2024-05-17"],
  ["Fri, 17 May 2024 10:00:00 +0000", "2024-05-17"],
  ["May 2024", "2024-05"],
  ["2023-02-30", "2023-02"],
  ["03/04/2024", "2024"],
  ["0001-01-01", undefined],
  ["yesterday", undefined],
])("the date %s is read as %s", (text, date) => {
  expect(isoDate(text)).toBe(date);
});
