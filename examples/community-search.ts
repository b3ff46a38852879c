// Any LangChain retriever or search tool can be the search. These two are from @langchain/community.
//
//   npx tsx examples/community-search.ts
//
// It needs no key and no network. With SEARXNG_URL set, it also searches the web through that instance.
import { BM25Retriever } from "@langchain/community/retrievers/bm25";
import { SearxngSearch } from "@langchain/community/tools/searxng_search";
import { Document } from "@langchain/core/documents";
import { research } from "sourcebound";

const notes = [
  new Document({
    metadata: { title: "Tides", source: "notes/tides.pdf", page: 2 },
    pageContent:
      "Tides are caused by the gravity of the Moon and the Sun, which pulls harder on the near side of the Earth " +
      "than on the far side. Most coasts have two high tides and two low tides each day.",
  }),
  new Document({
    metadata: { title: "Tides", source: "notes/tides.pdf", page: 5 },
    pageContent:
      "Spring tides are caused by the Sun and the Moon pulling in line, at new and full moon. " +
      "Neap tides come a week later, when the two pull at right angles and the range is smallest.",
  }),
];

const { SEARXNG_URL } = process.env;
const web = SEARXNG_URL ? [new SearxngSearch({ apiBase: SEARXNG_URL })] : [];

const { report, claims } = await research("What causes spring tides?", {
  search: [BM25Retriever.fromDocuments(notes, { k: 5 }), ...web],
  model: "none",
});
console.log(report);

// Each quote leads back to the document that the retriever gave.
for (const { quote, chunk } of claims.flatMap(({ evidence }) => evidence)) console.log(quote, chunk?.metadata);
