import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readDocument } from "../../src/documents/read-document.js";
import { readInBackground } from "../../src/documents/read-in-background.js";

const longPage = Buffer.from(
  `<!doctype html><h1>Tides</h1>${`<p>${"The moon pulls the sea twice a day. ".repeat(2)}</p>`.repeat(7000)}`,
);
const note = gzipSync("# Note\n\nHigh water is at noon.");

test("a heavy page reads the same on another thread, and the caller keeps its bytes", async () => {
  const origin = { url: "https://example.org/tides" };
  expect(await readInBackground(longPage, origin)).toEqual(await readDocument(longPage, origin));
});

test("an error from another thread keeps its code and message", async () => {
  await expect(readInBackground(note.subarray(0, 20))).rejects.toMatchObject({
    name: "SourceboundError",
    code: "unreadable",
    message: expect.stringContaining("cut short"),
  });
});

test("a document past the time limit is given up for now, and those waiting behind it are read", async () => {
  const slow = readInBackground(longPage, { timeoutMs: 1 });
  const next = readInBackground(note);
  await expect(slow).rejects.toMatchObject({ code: "unavailable", message: expect.stringContaining("seconds") });
  expect((await next).title).toBe("Note");
});

test("an abort ends running and waiting reads with its own reason", async () => {
  const run = new AbortController();
  const reads = Array.from({ length: 15 }, () => readInBackground(longPage, { signal: run.signal }));
  const outcomes = Promise.allSettled(reads);
  await new Promise(setImmediate);
  run.abort(new Error("Stopped by the user."));
  expect(new Set((await outcomes).map(({ reason }) => reason?.message))).toEqual(new Set(["Stopped by the user."]));
});

test("a process waits for its document and then ends by itself", async () => {
  const script = `
    import { gzipSync } from "node:zlib";
    import { readInBackground } from "./src/documents/read-in-background.ts";
    console.log((await readInBackground(gzipSync("# Note"))).title);`;
  const run = await promisify(execFile)(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script]);
  expect(run).toEqual({ stdout: "Note\n", stderr: "" });
});
