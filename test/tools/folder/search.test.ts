import fc from "fast-check";
import { expect, test } from "vitest";
import { createRanker } from "../../../src/retrieval/ranker.js";
import { openFolder } from "../../../src/tools/folder/folder.js";
import { ConceptEmbeddings } from "../../retrieval/embeddings.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome, testServices } from "../../support/services.js";

const OTHERS = Object.fromEntries(
  Array.from({ length: 10 }, (_, i) => [`other${i}.md`, `Harbour ${i} has a stone wall.`]),
);

async function searchIn(documents) {
  using files = makeFolder({ ...OTHERS, ...documents });
  const folder = await openFolder(files.path, { home: freshHome() });
  return async (query, limit = 5) =>
    (await folder.search(query, limit)).map((hit) => ({ ...hit, name: hit.url.split("/").at(-1) }));
}

test("a heading counts for more than a mention, and a file comes once, with its best section", async () => {
  const search = await searchIn({
    "a.md": "# Fish\n\nCod avoid neap tides.",
    "b.md": "# Sea\n\n## Waves\n\nThey grow with the tide.\n\n## Neap tides\n\nThey are the weakest.",
  });
  expect(await search("What is a neap tide?")).toMatchObject([
    { name: "b.md", snippet: "Neap tides: They are the weakest." },
    { name: "a.md" },
  ]);
  expect(await search("neap", 1)).toHaveLength(1);
});

test("words together count for more than words apart", async () => {
  const search = await searchIn({ "a.md": "Spring rain, high tide.", "b.md": "Spring tide, high rain." });
  expect((await search("spring tide"))[0].name).toBe("b.md");
});

test("a word that runs through its pages counts for more than one as rare that is scattered", async () => {
  const page = (...lines) => lines.map((line, i) => `## Part ${i}\n\n${line}`).join("\n\n");
  const asides = [0, 1, 2].map((i) => [`aside${i}.md`, page("Ropes fray.", "Hulls rot quickly.", "Sails tear.")]);
  const search = await searchIn({
    ...Object.fromEntries(asides),
    "boats.md": page("Anchors drag.", "Anchors rust.", "Anchors hold.", "Anchors foul.", "Anchors sink."),
  });
  const ranked = await search("quickly anchor");
  expect(ranked[0].name).toBe("boats.md");
});

test("an index of links does not beat the page that it points to", async () => {
  const entries = ["neap tide", "neap tide, cause", "neap tide, range"].map((entry) => `- ${entry}, [Neap tide](b.md)`);
  const search = await searchIn({
    "a.md": `# Index\n\n${entries.join("\n")}`,
    "b.md": "# Sea\n\nWhen sun and moon pull at right angles, the weak result is called a neap tide.",
  });
  expect((await search("neap tide")).map(({ name }) => name)).toEqual(["b.md", "a.md"]);
});

test("stems, identifiers, file names, Chinese and Japanese are found", async () => {
  const search = await searchIn({
    "en.md": "Raise max_wal_size when loading.",
    "budget-2024.csv": "item,cost\nrope,4\nsail,9",
    "zh.md": "使用命令可以安装软件包。",
    "ja.md": "潮の満ち引きは月の引力で起こります。",
  });
  const queries = ["loads", "WAL size", "budget", "如何安装软件？", "引力とは何ですか"];
  expect(await Promise.all(queries.map(async (query) => (await search(query))[0]?.name))).toEqual([
    "en.md",
    "en.md",
    "budget-2024.csv",
    "zh.md",
    "ja.md",
  ]);
});

test("a query is only ever words, never search syntax", async () => {
  const search = await searchIn({ "a.md": "A neap tide." });
  const pieces = fc.constantFrom('"', "*", "(", " NOT ", " NEAR(", "title:", "-", "^", "\0", "'", " ");
  const property = fc.asyncProperty(
    fc.string({ unit: pieces }),
    async (noise) => (await search(`${noise} neap ${noise}`))[0].name === "a.md",
  );
  await fc.assert(property, { seed: 1 });
  expect(await search("the of")).toEqual([]);
});

test("of one manual in two formats the better is found, unless the other disagrees with it", async () => {
  const text = (metres) =>
    `A neap tide comes when sun and moon pull at right angles, so that ships drawing more than ${metres} metres must wait outside the harbour until the water rises again.`;
  const namesFound = async (metres) => {
    const search = await searchIn({ "a.txt": text(metres), "b.html": `<h1>Sea</h1><p>${text(4)}</p>` });
    return (await search("neap tide")).map(({ name }) => name).sort();
  };
  expect(await namesFound(4)).toEqual(["b.html"]);
  expect(await namesFound(5)).toEqual(["a.txt", "b.html"]);
});

test("each run embeds more of a large folder, until a passage with no word of the query is found", async () => {
  const notes = Array.from({ length: 250 }, (_, i) => `## Berth ${i}\n\nIt has a stone wall.`).join("\n\n");
  using files = makeFolder({
    "berths.md": notes,
    "staff.md": `# Staff\n\n${"We work. ".repeat(77)}\n\nVacation is five weeks.`,
  });
  const home = freshHome();
  async function run() {
    const embeddings = new ConceptEmbeddings();
    const ranker = createRanker({
      ...(await testServices({ home })),
      embeddings,
      signal: new AbortController().signal,
    });
    const hits = await (await openFolder(files.path, { home })).search("holiday", 5, ranker);
    return { found: hits.map(({ title }) => title), embedded: embeddings.documents.length };
  }

  const runs = [await run(), await run(), await run(), await run()];

  expect(runs.map(({ found }) => found)).toEqual([[], [], ["Staff"], ["Staff"]]);
  expect(runs.map(({ embedded }) => embedded > 0 && embedded < 120)).toEqual([true, true, true, false]);
});
