import { expect, test } from "vitest";
import { json, PROSE, reply } from "../fetch/web.js";
import { withApis } from "./apis.js";

const ADDRESS = "https://europepmc.org/article/MED/123";
const RECORD = {
  id: "123",
  source: "MED",
  pmcid: "PMC9",
  title: "Tides and <i>E. coli</i>.",
  abstractText: "<h4>Results</h4>Counts rose to 10<sup>7</sup> where p<n and m>2.",
  authorList: {
    author: [{ fullName: "Writer A", firstName: "Ann", lastName: "Writer" }, { collectiveName: "Tide Group" }],
  },
  journalInfo: { journal: { title: "Sea Medicine" } },
  firstPublicationDate: "2025-03-04",
  isOpenAccess: "N",
};
const serving = (record, more = {}) =>
  withApis({ api: { "/search": json({ resultList: { result: [record] } }), ...more } });

test("a closed article is read as its abstract, with its figures intact", async () => {
  await using fetcher = await serving(RECORD);

  const { url, document } = await fetcher.read(ADDRESS);

  expect(url).toBe(ADDRESS);
  expect(document.markdown.replaceAll("\\", "")).toContain("Results: Counts rose to 10⁷ where p<n and m>2.");
  expect(document.metadata).toMatchObject({ authors: ["Ann Writer", "Tide Group"], container: "Sea Medicine" });
  expect(fetcher.api.requests.map(({ url }) => url.searchParams.get("query"))).toEqual(["EXT_ID:123 AND SRC:MED"]);
});

test("an open article is read whole, and a retraction is flagged", async () => {
  const jats = `<?xml version="1.0"?><article article-type="research-article"><front><article-meta><title-group>
    <article-title>Tides</article-title></title-group></article-meta></front>
    <body><sec><title>Methods</title><p>${PROSE}</p></sec></body></article>`;
  const record = { ...RECORD, isOpenAccess: "Y", pubTypeList: { pubType: ["Retracted Publication"] } };
  await using fetcher = await serving(record, {
    "/PMC9/fullTextXML": reply(jats, { "content-type": "application/xml" }),
  });

  const { document } = await fetcher.read("https://europepmc.org/articles/PMC9");

  expect(document.markdown).toMatch(/Methods[\s\S]*Tides are the rise and fall/);
  expect(document).toMatchObject({ title: "Tides and E. coli.", metadata: { retracted: true } });
});
