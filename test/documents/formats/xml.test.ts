import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";

const read = (text) => readDocument(text, { url: "https://a.org/feed", contentType: "application/xml" });

test("records become a table of their attributes and elements", async () => {
  const port = (id, name) => `<t:port id="${id}"><name>${name}</name><range unit="m">7</range></t:port>`;
  expect(
    (await read(`<ports xmlns:t="urn:t">${port(1, "A &amp; B")}${port(2, "<![CDATA[C]]>")}</ports>`)).markdown,
  ).toBe("| id | name | range |\n| --- | --- | --- |\n| 1 | A & B | 7 (unit: m) |\n| 2 | C | 7 (unit: m) |");
});

test("an article keeps its headings and whole sentences", async () => {
  const text = "<article><title>Tides</title><sec><title>Cause</title><p>The <i>moon</i>\n pulls.</p></sec></article>";
  expect(await read(text)).toMatchObject({ title: "Tides", markdown: "# Tides\n\n## Cause\n\nThe moon pulls." });
});

test("entities that a document declares are never expanded", async () => {
  const entities = '<!ENTITY a "secret"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "notes.txt">';
  const { markdown } = await read(`<?xml version="1.0"?><!DOCTYPE r [${entities}]><r><v>&b; &c;</v></r>`);
  expect(markdown).toBe(String.raw`- v: \&b; \&c;`);
});

test("XML that is cut short gives what it has, with a warning", async () => {
  expect(await read("<r><a>1</a><b>2")).toMatchObject({
    markdown: "- a: 1\n- b: 2",
    warnings: [expect.stringContaining("cut short")],
  });
});

test.each([
  `<rss><channel><title>News</title><item><title>Surge</title><link>https://a.org/1</link>
    <pubDate>Tue, 05 Mar 2024 23:30:00 -0800</pubDate><description>&lt;p&gt;It &lt;b&gt;rose&lt;/b&gt;.&lt;/p&gt;</description></item></channel></rss>`,
  `<feed xmlns="http://www.w3.org/2005/Atom"><title>News</title><entry><title>Surge</title><link rel="edit" href="/e"/><link href="/1"/>
    <updated>2024-03-05T10:00:00Z</updated><content type="html"><![CDATA[It <b>rose</b>.]]></content></entry></feed>`,
])("a feed gives a dated, linked section for each entry (%#)", async (feed) => {
  expect(await read(feed)).toMatchObject({
    title: "News",
    markdown: "# News\n\n## [Surge](https://a.org/1)\n\n2024-03-05\n\nIt **rose**.",
    links: [{ url: "https://a.org/1", text: "Surge" }],
  });
});
