import fc from "fast-check";
import { expect, test } from "vitest";
import { openFolder } from "../../../src/tools/folder/folder.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome } from "../../support/services.js";

const OTHERS = Object.fromEntries(
  Array.from({ length: 10 }, (_, i) => [`other${i}.md`, `Harbour ${i} has a stone wall.`]),
);

async function searchIn(documents) {
  using files = makeFolder({ ...OTHERS, ...documents });
  const folder = await openFolder(files.path, { home: freshHome() });
  return (query, limit = 5) => folder.search(query, limit).map((hit) => ({ ...hit, name: hit.url.split("/").at(-1) }));
}

test("a heading counts for more than a mention, and a file comes once, with its best section", async () => {
  const search = await searchIn({
    "a.md": "# Fish\n\nCod avoid neap tides.",
    "b.md": "# Sea\n\n## Waves\n\nThey grow with the tide.\n\n## Neap tides\n\nThey are the weakest.",
  });
  expect(search("What is a neap tide?")).toMatchObject([
    { name: "b.md", snippet: "Neap tides: They are the weakest." },
    { name: "a.md" },
  ]);
  expect(search("neap", 1)).toHaveLength(1);
});

test("words together count for more than words apart", async () => {
  const search = await searchIn({ "a.md": "Spring rain, high tide.", "b.md": "Spring tide, high rain." });
  expect(search("spring tide")[0].name).toBe("b.md");
});

test("an index of links does not beat the page that it points to", async () => {
  const entries = ["neap tide", "neap tide, cause", "neap tide, range"].map((entry) => `- ${entry}, [Neap tide](b.md)`);
  const search = await searchIn({
    "a.md": `# Index\n\n${entries.join("\n")}`,
    "b.md": "# Sea\n\nWhen sun and moon pull at right angles, the weak result is called a neap tide.",
  });
  expect(search("neap tide").map(({ name }) => name)).toEqual(["b.md", "a.md"]);
});

test("stems, identifiers, file names, Chinese and Japanese are found", async () => {
  const search = await searchIn({
    "en.md": "Raise max_wal_size when loading.",
    "budget-2024.csv": "item,cost\nrope,4\nsail,9",
    "zh.md": "使用命令可以安装软件包。",
    "ja.md": "潮の満ち引きは月の引力で起こります。",
  });
  const queries = ["loads", "WAL size", "budget", "如何安装软件？", "引力とは何ですか"];
  expect(queries.map((query) => search(query)[0]?.name)).toEqual([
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
  const property = fc.property(
    fc.string({ unit: pieces }),
    (noise) => search(`${noise} neap ${noise}`)[0].name === "a.md",
  );
  fc.assert(property, { seed: 1 });
  expect(search("the of")).toEqual([]);
});
