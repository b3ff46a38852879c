import { execFile } from "node:child_process";
import { readdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { WORD_RANKER } from "../../../src/retrieval/ranker.js";
import { listFolder, openFolder } from "../../../src/tools/folder/folder.js";
import { readFile } from "../../../src/tools/folder/read-file.js";
import { createSourceGateway } from "../../../src/tools/source-gateway.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome, testServices } from "../../support/services.js";

vi.mock("../../../src/tools/folder/read-file.js", { spy: true });

const urlOf = (files, name) => pathToFileURL(files.file(name)).href;
const namesOf = (files, items) => items.map(({ url }) => relative(files.path, fileURLToPath(url)));
const open = (path, home = freshHome()) => openFolder(path, { home });

test("a file is found and read by its address", async () => {
  using files = makeFolder({ "sea/Tide #1 (ü).MD": "# Tides\n\nThe moon pulls." });
  const folder = await open(files.path);
  const [hit] = await folder.search("moon", 5);
  expect(hit).toMatchObject({ url: urlOf(files, "sea/Tide #1 (ü).MD"), title: "Tides", snippet: "The moon pulls." });
  expect(await folder.read(`${hit.url}#part`)).toMatchObject({ url: hit.url, document: { title: "Tides" } });
});

test("only what changed is read again, and the index follows it", async () => {
  using files = makeFolder({ "same.md": "tide", "edited.md": "tide", "gone.md": "tide", "bad.json": "{" });
  const home = freshHome();
  await open(files.path, home);
  const { atime, mtime } = statSync(files.file("edited.md"));
  files.write("edited.md", "wave");
  utimesSync(files.file("edited.md"), atime, mtime);
  files.write("new.md", "tide");
  rmSync(files.file("gone.md"));
  readFile.mockClear();

  const folder = await open(files.path, home);
  await folder.read(urlOf(files, "same.md"));

  expect(readFile.mock.calls.map(([path]) => path)).toEqual([files.file("edited.md"), files.file("new.md")]);
  expect(namesOf(files, await folder.search("tide", 9)).sort()).toEqual(["new.md", "same.md"]);
  expect(namesOf(files, await folder.search("wave", 9))).toEqual(["edited.md"]);
  expect(namesOf(files, folder.unreadable)).toEqual(["bad.json"]);
});

test("hidden and ignored files are neither found nor read, wherever the folder itself lies", async () => {
  const skipped = [".env", ".git/a.md", "node_modules/a.md", "~$a.docx", "a.log", "build/a.md", "sub/local.md"];
  const inside = (name) => `node_modules/.cache/${name}`;
  using files = makeFolder({
    ".gitignore": "*.md",
    [inside(".gitignore")]: "\uFEFF*.log\r\nbuild/\r\n",
    [inside("sub/.gitignore")]: "/local.md\n!kept.log",
    ...Object.fromEntries([...skipped, "local.md", "sub/kept.log"].map((name) => [inside(name), "tide"])),
  });
  const folder = await open(files.file(inside("")));
  expect(namesOf(files, await folder.search("tide", 20)).sort()).toEqual(["local.md", "sub/kept.log"].map(inside));
  for (const url of skipped.map((name) => urlOf(files, inside(name)))) {
    expect(folder.holds(url)).toBe(false);
    await expect(folder.read(url)).rejects.toMatchObject({ code: "refused" });
  }
});

test("no link or address leads out of the folder", async () => {
  using files = makeFolder({ "docs/a.md": "tide", "docs/.env": "tide", "docs-private/b.md": "tide" });
  symlinkSync(files.file("docs-private"), files.file("docs/folder"));
  symlinkSync(files.file("docs-private/b.md"), files.file("docs/out.md"));
  symlinkSync(".env", files.file("docs/hidden.md"));
  symlinkSync("nowhere", files.file("docs/broken.md"));
  symlinkSync(".", files.file("docs/loop"));
  const folder = await open(files.file("docs"));

  expect(namesOf(files, await folder.search("tide", 9))).toEqual(["docs/a.md"]);
  expect(namesOf(files, folder.unreadable)).toEqual(
    ["broken.md", "folder", "hidden.md", "out.md"].map((name) => `docs/${name}`),
  );
  for (const path of ["out.md", "folder/b.md", "hidden.md", "../docs-private/b.md", "..%2Fdocs-private/b.md"]) {
    await expect(folder.read(`${urlOf(files, "docs")}/${path}`)).rejects.toMatchObject({ code: "refused" });
  }
});

test("what could not be read is listed with the reason, and costs nothing else", async () => {
  using files = makeFolder({ "a.md": "tide", "empty.txt": "", "old.doc": Buffer.from("d0cf11e0a1b11ae1", "hex") });
  const folder = await open(files.path);
  expect(folder.fileCount).toBe(1);
  expect(folder.unreadable).toEqual([
    { url: urlOf(files, "empty.txt"), reason: "The document is empty." },
    { url: urlOf(files, "old.doc"), reason: expect.stringContaining("old Office file") },
  ]);
  await expect(folder.read(urlOf(files, "old.doc"))).rejects.toThrow("old Office file");
});

test("images are counted in one line, whatever their names", async () => {
  const png = Buffer.from("89504e470d0a1a0a", "hex");
  using files = makeFolder({ "a.md": "tide", "b.png": png, "img/c": png, "d.svg": "<svg></svg>", "empty.txt": "" });
  expect((await open(files.path)).unreadable).toEqual([
    { url: urlOf(files, "empty.txt"), reason: "The document is empty." },
    { url: pathToFileURL(files.path).href, reason: "3 image files in it are not searched." },
  ]);
  expect((await open(files.file("b.png"))).unreadable[0].reason).toContain("This is an image");
});

test("one file may stand for a folder, and a missing one is a usage error", async () => {
  using files = makeFolder({ "a.md": "tide", "b.md": "tide" });
  expect(namesOf(files, await (await open(files.file("a.md"))).search("tide", 9))).toEqual(["a.md"]);
  await expect(open(files.file("c"))).rejects.toMatchObject({
    code: "usage",
    message: `${files.file("c")} does not exist. Check the path.`,
  });
});

test("stored data inside the folder is not indexed", async () => {
  using files = makeFolder({ "a.md": "tide", "data/note.md": "tide" });
  expect(await open(files.path, files.file("data"))).toMatchObject({ fileCount: 1, unreadable: [] });
});

test("an abort stops the indexing", async () => {
  using files = makeFolder({ "a.md": "tide" });
  await expect(openFolder(files.path, { home: freshHome(), signal: AbortSignal.abort() })).rejects.toThrow("aborted");
});

test("at its deadline the indexing stops and says so, and the next run goes on from there", async () => {
  using files = makeFolder({ "a.md": "tide", "b.md": "tide", "c.md": "tide" });
  const services = await testServices({ docs: [files.path] });
  const search = (signal) =>
    createSourceGateway(services).search("tide", { ...services, question: "", limit: 9, ranker: WORD_RANKER, signal });
  const deadline = new AbortController();
  const real = await vi.importActual("../../../src/tools/folder/read-file.js");
  readFile.mockImplementationOnce((path) => real.readFile(path).finally(() => deadline.abort()));

  const cut = await search(deadline.signal);
  expect(namesOf(files, cut.rankings[0])).toEqual(["a.md"]);
  expect(cut.warnings).toEqual([expect.stringMatching(/2 files in .* not yet indexed.*next run goes on/)]);

  readFile.mockClear();
  expect(await search()).toMatchObject({ rankings: [{ length: 3 }], warnings: [] });
  expect(readFile).toHaveBeenCalledTimes(2);
});

test("a changed file that there was no time to index is not found by its old text, and is read as it is", async () => {
  using files = makeFolder({ "a.md": "tide" });
  const home = freshHome();
  await open(files.path, home);
  files.write("a.md", "waves");
  const folder = listFolder(files.path, home);
  expect(await folder.refresh({ deadline: AbortSignal.abort() })).toBe(1);
  expect(await folder.search("tide", 9)).toEqual([]);
  expect((await folder.read(urlOf(files, "a.md"))).document.markdown).toContain("waves");
});

test("several processes build one index at once, and a damaged one is built again", async () => {
  using files = makeFolder(Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`${i}.txt`, "tide"])));
  const home = freshHome();
  const script = `
    import { openFolder } from "./src/tools/folder/folder.ts";
    const folder = await openFolder(process.argv[1], { home: process.argv[2] });
    console.log((await folder.search("tide", 99)).length);`;
  const flags = ["--import", "tsx", "--input-type=module", "-e", script, files.path, home];
  const search = async () => (await promisify(execFile)(process.execPath, flags)).stdout;
  expect(await Promise.all([search(), search()])).toEqual(["60\n", "60\n"]);

  for (const name of readdirSync(join(home, "folders"))) writeFileSync(join(home, "folders", name), "junk".repeat(99));
  expect(await (await open(files.path, home)).search("tide", 99)).toHaveLength(60);
});
