import { chmodSync, existsSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { Document, Packer, Paragraph } from "docx";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanName } from "../../src/tools/workspace/names.js";
import { makeFolder } from "../support/folder.js";
import { openMcp } from "../support/mcp.js";
import { against, serveWeb } from "../support/web.js";

const sends = (body, type = "application/octet-stream") => ({
  html: "",
  respond: (_, response) => response.writeHead(200, { "content-type": type }).end(body),
});

/** A workspace in `work`, beside a file that it must never reach. */
async function workspaceWith(files = {}, options = {}, pages = {}) {
  const inside = Object.entries({ "keep.md": "kept", ...files }).map(([name, content]) => [`work/${name}`, content]);
  const folder = makeFolder({ "outside/secret.txt": "the secret", ...Object.fromEntries(inside) });
  const web = await serveWeb(pages);
  const settings = {
    workspace: folder.file("work"),
    workspaceWrite: true,
    home: folder.file("work/store"),
    ...options,
  };
  const mcp = await openMcp(against(web, null, settings));
  return {
    ...mcp,
    folder,
    web,
    text: (name) => readFileSync(folder.file(name), "utf8"),
    async [Symbol.asyncDispose]() {
      await mcp[Symbol.asyncDispose]();
      await web[Symbol.asyncDispose]();
      folder[Symbol.dispose]();
    },
  };
}

test("the workspace's tools are offered only as far as the operator has switched them on", async () => {
  await using none = await workspaceWith({}, { workspace: undefined, workspaceWrite: false });
  await using reading = await workspaceWith({}, { workspaceWrite: false });
  await using writing = await workspaceWith();
  const own = async (mcp) => (await mcp.names()).flatMap((name) => /^workspace_(.*)/.exec(name)?.[1] ?? []);
  const { tools } = await writing.client.listTools();
  const hinted = (test) => tools.filter(({ annotations }) => test(annotations)).map(({ name }) => name);

  expect(await own(none)).toEqual([]);
  expect(await own(reading)).toEqual(["list", "read", "search", "download"]);
  expect((await reading.call("workspace_write", { path: "a.md", content: "" })).isError).toBe(true);
  expect(hinted((hints) => hints.destructiveHint)).toEqual(["research_cancel", "workspace_write", "workspace_delete"]);
  expect(hinted((hints) => !hints.readOnlyHint && !hints.destructiveHint)).toEqual([
    "research",
    "workspace_download",
    "workspace_mkdir",
  ]);
});

test("no path leads out of the folder, or to what is private within it", async () => {
  const secrets = { ".env": "the secret", "sourcebound.toml": "the secret", "store/note.txt": "the secret" };
  await using mcp = await workspaceWith(secrets);
  const { folder } = mcp;
  symlinkSync(folder.file("outside"), folder.file("work/door"));
  symlinkSync(folder.file("outside/secret.txt"), folder.file("work/link.txt"));
  symlinkSync(folder.file("outside/new.txt"), folder.file("work/dangling.txt"));
  const paths = [
    ...["../outside/secret.txt", "a/../../outside/secret.txt", "..\\outside\\secret.txt", "..", "keep.md\0"],
    ...[folder.file("outside/secret.txt"), `file://${folder.file("outside/secret.txt")}`, "C:\\secret.txt"],
    ...["door", "door/secret.txt", "door/new.txt", "link.txt", "dangling.txt", "keep.md/inner"],
    ...[...Object.keys(secrets), "SourceBound.toml", "sourcebound.toml.", "source\u200bbound.toml", ".git/config"],
  ];
  const calls = {
    list: {},
    read: {},
    search: { text: "secret" },
    write: { content: "x", overwrite: true },
    mkdir: {},
    delete: {},
  };

  for (const path of paths) {
    for (const [tool, args] of Object.entries(calls)) {
      const { isError, text } = await mcp.call(`workspace_${tool}`, { path, ...args });
      expect({ tool, path, isError, text }).toMatchObject({
        isError: true,
        text: expect.not.stringContaining(folder.path),
      });
    }
  }

  expect((await mcp.call("workspace_list", { recursive: true })).fenced).toMatch(/^keep\.md \(4 bytes, [\d-]+\)$/);
  expect((await mcp.call("workspace_search", { text: "secret" })).header).toContain("matches: 0");
  expect(readdirSync(folder.file("outside"))).toEqual(["secret.txt"]);
  for (const name of ["outside/secret.txt", "work/.env", "work/sourcebound.toml"])
    expect(mcp.text(name)).toBe("the secret");
});

test("a file is replaced only when asked, and then neither through a hard link nor as a program", async () => {
  await using mcp = await workspaceWith();
  linkSync(mcp.folder.file("outside/secret.txt"), mcp.folder.file("work/twin"));
  chmodSync(mcp.folder.file("work/twin"), 0o755);

  const unasked = await mcp.call("workspace_write", { path: "keep.md", content: "new" });
  const disguised = await mcp.call("workspace_write", { path: "keep.md. ", content: "new" });
  const asked = await mcp.call("workspace_write", { path: "twin", content: "new", overwrite: true });

  expect([unasked.text, disguised.text]).toEqual(Array(2).fill(expect.stringContaining('"overwrite": true')));
  expect(asked.text).toBe("replaced: twin (3 bytes)");
  expect(["work/keep.md", "work/twin", "outside/secret.txt"].map(mcp.text)).toEqual(["kept", "new", "the secret"]);
  expect(statSync(mcp.folder.file("work/twin")).mode & 0o111).toBe(0);
});

test("programs are refused by name and by content, and so is what is too large", async () => {
  const big = "x".repeat(1_000_001);
  const pages = {
    "/tool": sends(Buffer.from("7f454c4602", "hex")),
    "/a.pdf": sends(Buffer.from("4d5a9000", "hex")),
    "/big.txt": sends(big),
  };
  await using mcp = await workspaceWith({ "big.txt": big }, { workspaceMaxFile: 1 }, pages);
  const write = (path, content) => mcp.call("workspace_write", { path, content });
  const download = (path) => mcp.call("workspace_download", { url: mcp.web.url(path) });

  for (const path of ["run.sh", "RUN.EXE", "run.bat. ", "run.c\u200bmd"])
    expect((await write(path, "echo")).text).toContain("can be run");
  expect((await download("/setup.exe")).text).toContain("can be run");
  for (const reply of [await write("a.txt", "#!/bin/sh"), await download("/tool"), await download("/a.pdf")]) {
    expect(reply.text).toContain("is a program or script");
  }
  for (const reply of [
    await write("b.txt", big),
    await download("/big.txt"),
    await mcp.call("workspace_read", { path: "big.txt" }),
  ]) {
    expect(reply).toMatchObject({ isError: true, text: expect.stringContaining("1 MB") });
  }
  expect(readdirSync(mcp.folder.file("work")).sort()).toEqual(["big.txt", "keep.md", "store"]);
  expect((await write("codes.csv", "MZ,Mozambique")).isError).toBe(false);
});

test("a download gets a clean name in its own folder, and replaces nothing", async () => {
  const pages = { "/..%2F..%2FMy%20data": sends("a,b\n1,2", "text/csv"), "/keep.md": sends("theirs") };
  await using mcp = await workspaceWith({}, { workspaceWrite: false }, pages);
  const download = (path, name) => mcp.call("workspace_download", { url: mcp.web.url(path), name });

  expect((await download("/..%2F..%2FMy%20data")).header).toContain("saved: downloads/_.._My data.csv (7 bytes)");
  expect((await download("/keep.md", "../keep.md")).header).toContain("saved: downloads/_keep.md");
  expect((await download("/keep.md", "../keep.md")).header).toMatch(/^error: .* exists/);
  expect(mcp.text("work/keep.md")).toBe("kept");
});

test("any name is cleaned to one that is visible, short and stays as it is", () => {
  const piece = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.constantFrom(".", " ", "/", "\\", "\u202e", "con", ".pdf", "潮".repeat(60)),
  );
  const holds = fc.property(fc.array(piece), (pieces) => {
    const name = cleanName(pieces.join(""));
    expect(name).toMatch(/^(?![-. ]|con(\.|$))[^/\\:\p{C}]+(?<![. ])$/u);
    expect(Buffer.byteLength(name)).toBeLessThan(160);
  });
  fc.assert(holds, { seed: 8 });
  expect(cleanName("Gezeiten – Übersicht (2).pdf")).toBe("Gezeiten – Übersicht (2).pdf");
  expect(cleanName(`${"a".repeat(300)}.pdf`)).toMatch(/^a+\.pdf$/);
});

test("only a file or an empty folder is deleted", async () => {
  await using mcp = await workspaceWith({ "old/a.md": "a" });
  const remove = async (path) => (await mcp.call("workspace_delete", { path })).text;

  expect(await remove("old")).toContain("the folder is not empty");
  expect(await remove(".")).toContain("The workspace itself stays");
  expect([await remove("old/a.md"), await remove("old")]).toEqual(["deleted: old/a.md", "deleted: old"]);
  expect(existsSync(mcp.folder.file("work/old"))).toBe(false);
});

test("text is read as it is in any encoding, and documents as Markdown", async () => {
  const docx = await Packer.toBuffer(
    new Document({ sections: [{ children: [new Paragraph("Neap tides are weak.")] }] }),
  );
  const files = {
    "a.csv": Buffer.from("\ufeffport;höhe\r\nKiel;1", "utf16le"),
    "b.docx": docx,
    "empty.txt": "",
    ["é.txt".normalize("NFD")]: "found",
  };
  await using mcp = await workspaceWith(files);
  const read = (path) => mcp.call("workspace_read", { path });

  expect((await read("a.csv")).fenced).toBe("port;höhe\nKiel;1");
  expect(await read("b.docx")).toMatchObject({
    header: expect.stringContaining("docx as Markdown"),
    fenced: "Neap tides are weak.",
  });
  expect((await read("empty.txt")).header).toContain("(empty)");
  expect((await read("é.txt")).fenced).toBe("found");
  expect((await mcp.call("workspace_search", { text: "neap" })).fenced).toContain("b.docx");
});

test("a search shows each line once, gives offsets to read from, and says when it was cut", async () => {
  const log = ["one", "two", "a (Tide)", "the (tide)", "five", "six", "seven", `${"far ".repeat(500)}(tide)`].join(
    "\n",
  );
  await using mcp = await workspaceWith({ "log.txt": log, "photo.png": Buffer.from("89504e47", "hex") });
  const search = (args) => mcp.call("workspace_search", { text: "(tide)", context: 1, ...args });

  const { header, fenced } = await search();

  expect(header).toContain("matches: 3, from searching 2 files; 1 more could not be read as text\ncut: no");
  expect(fenced).toMatch(
    /^log\.txt \(offset 8\)\n {2}2: two\n> 3: a \(Tide\)\nlog\.txt \(offset 17\)\n> 4: the \(tide\)\n {2}5: five\n/,
  );
  expect(fenced).toMatch(/> 8: ….{1,240}\(tide\)$/);
  expect((await mcp.call("workspace_read", { path: "log.txt", offset: 17 })).fenced).toMatch(/^the \(tide\)/);
  expect((await search({ maxMatches: 2 })).header).toContain("cut: yes");
});
