import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../../src/documents/limits.js";
import { readFile } from "../../../src/tools/folder/read-file.js";
import { makeFolder } from "../../support/folder.js";

test("a file's links lead to its neighbours", async () => {
  using files = makeFolder({ "a.md": "[Next](b.md)" });
  const { url, document } = await readFile(files.file("a.md"));
  expect(document.links).toEqual([{ url: url.replace("a.md", "b.md"), text: "Next" }]);
});

test("a missing file, a folder and a huge file each say what is wrong", async () => {
  using files = makeFolder({ "huge.txt": "" });
  truncateSync(files.file("huge.txt"), LIMITS.downloadBytes + 1);
  await expect(readFile(files.file("none.md"))).rejects.toThrow("does not exist");
  await expect(readFile(files.path)).rejects.toThrow("is a folder");
  await expect(readFile(files.file("huge.txt"))).rejects.toThrow("larger than 50 MB");
});
