import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";

const read = (text) => readDocument(text, { url: "https://a.org/docs/page.md" });

test.each([
  "---\ntitle: 'Tides: a guide'\nauthor: [Ana]\ndate: 2024-05-17T10:00:00Z\n---",
  "---\ntitle: Tides: a guide\nauthor: Ana\ndate: May 17, 2024\n---",
  '+++\ntitle = "Tides: a guide"\nauthors = ["Ana"]\ndate = 2024-05-17\n[extra]\n+++',
])("front matter becomes metadata (%#)", async (frontMatter) => {
  expect(await read(`${frontMatter}\n# Other\n`)).toMatchObject({
    title: "Tides: a guide",
    markdown: "# Other",
    metadata: { authors: ["Ana"], published: "2024-05-17" },
  });
});

test("text between two rules is not front matter", async () => {
  expect((await read("---\nJust a remark.\n---\nMore.")).markdown).toContain("Just a remark.");
});

test("links become inline and absolute", async () => {
  const document = await read(
    '[Up](../up.md "t"), [*ref*][R], [![chart](c.png)](/big), https://b.org/x.\n\n[r]: <ref.md>',
  );
  expect(document.markdown).toBe(
    "[Up](https://a.org/up.md), [*ref*](https://a.org/docs/ref.md), " +
      "[![chart](https://a.org/docs/c.png)](https://a.org/big), https://b.org/x.",
  );
  expect(document.links.map(({ url }) => url)).toEqual([
    "https://a.org/up.md",
    "https://a.org/docs/ref.md",
    "https://a.org/big",
    "https://b.org/x",
  ]);
  expect(document.images).toEqual([{ url: "https://a.org/docs/c.png", text: "chart" }]);
});

test("code is left alone", async () => {
  const text = "`a[0](b)` and a[1]\n\n```\nf[0](x)\n[1]: kept\n```";
  expect(await read(text)).toMatchObject({ markdown: text, links: [] });
});

test("a web page cannot link to scripts or local files", async () => {
  expect(await read("[a](javascript:run()) [b](file:///notes.md)")).toMatchObject({ markdown: "a b", links: [] });
});

test("whatever the markup, the words stay and every link is absolute", async () => {
  const pieces = fc.constantFrom("[", "]", "(", ")", "!", "`", "```", "\n", " ", "\\", "word", "](x)");
  const property = fc.asyncProperty(fc.string({ unit: pieces, maxLength: 40, size: "max" }), async (text) => {
    const { markdown, links } = await read(`word ${text}`);
    expect(markdown.match(/word/g)).toEqual(`word ${text}`.match(/word/g));
    for (const { url } of links) expect(url).toMatch(/^https:\/\//);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
