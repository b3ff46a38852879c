import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { describeDownloads } from "../../src/local-models/download-progress.js";
import { parseModelSource } from "../../src/local-models/model-source.js";
import { resolveModel } from "../../src/local-models/resolve-model.js";
import { makeFolder } from "../support/folder.js";
import { serve } from "../support/http.js";
import { freshHome } from "../support/services.js";
import { COMMIT, serveHub, sha256 } from "./hub.js";

const WEIGHTS = "0123456789".repeat(50_000);
const FILES = { "tokenizer.json": "{}", "config.json": '{"a":1}', "onnx/model.onnx": WEIGHTS };
const NAMED = { repo: "acme/tiny", revision: "main" };
const PINNED = {
  repo: "acme/tiny",
  revision: COMMIT,
  checksums: { "tokenizer.json": sha256("{}"), "onnx/model.onnx": sha256(WEIGHTS) },
};

function clientOf(hub, more = {}) {
  const env = { HF_ENDPOINT: hub.origin, HF_HOME: freshHome(), ...more };
  const resolve = (model, signal = new AbortController().signal) => resolveModel(model, { env, signal });
  const stored = () => readdirSync(env.HF_HOME, { recursive: true }).filter((name) => /\.onnx/.test(name));
  return { env, resolve, stored };
}
const weightsIn = (folder) => readFileSync(join(folder, "onnx/model.onnx"), "utf8");

test("a model is fetched once into the hub's usual cache, saying what it is and how far it has come", async () => {
  await using hub = await serveHub(FILES);
  const { env, resolve } = clientOf(hub);
  const lines = [];
  const stop = describeDownloads((line) => lines.push(line));
  const folder = await resolve(NAMED).finally(stop);

  expect(folder).toBe(join(env.HF_HOME, "hub/models--acme--tiny/snapshots", COMMIT));
  expect(weightsIn(folder)).toBe(WEIGHTS);
  expect(readFileSync(join(folder, "config.json"), "utf8")).toBe('{"a":1}');
  expect(lines[0]).toContain(`acme/tiny (0.5 MB) from ${new URL(hub.origin).host}`);
  expect(lines.at(-1)).toContain("0.5 of 0.5 MB");

  hub.requests.length = 0;
  expect(await resolve(NAMED)).toBe(folder);
  expect(hub.requests).toEqual([]);
});

test("a pinned model is asked for by its commit, and other bytes are refused whatever the hub says of them", async () => {
  await using hub = await serveHub({ ...FILES, "onnx/model.onnx": `${WEIGHTS}!` });
  const { resolve, stored } = clientOf(hub);
  await expect(resolve(PINNED)).rejects.toThrow("does not match its checksum");
  expect(stored()).toEqual([]);
  for (const path of hub.requestedPaths()) expect(path).toContain(COMMIT);
});

test("a named model is checked against what the hub says of it", async () => {
  await using hub = await serveHub(FILES, { send: (bytes, response) => response.end(bytes.reverse()) });
  await expect(clientOf(hub).resolve(NAMED)).rejects.toThrow("does not match its checksum");
});

test("a damaged file in the cache is fetched again", async () => {
  await using hub = await serveHub(FILES);
  const { resolve } = clientOf(hub);
  writeFileSync(join(await resolve(PINNED), "onnx/model.onnx"), "junk");
  expect(weightsIn(await resolve(PINNED))).toBe(WEIGHTS);
});

test("a download that was stopped goes on where it ended", async () => {
  const stop = new AbortController();
  const send = (bytes, response) =>
    stop.signal.aborted ? response.end(bytes) : response.write(bytes.subarray(0, 200_000));
  await using hub = await serveHub(FILES, { send });
  const { resolve } = clientOf(hub);
  const unlisten = describeDownloads((line) => / of /.test(line) && /MB$/.test(line) && stop.abort());

  await expect(resolve(PINNED, stop.signal).finally(unlisten)).rejects.toThrow("aborted");

  expect(weightsIn(await resolve(PINNED))).toBe(WEIGHTS);
  expect(hub.storage.requests.at(-1).headers.range).toMatch(/^bytes=[1-9]\d+-$/);
});

test("a connection that breaks leaves no model that looks whole", async () => {
  const send = (bytes, response) => response.write(bytes.subarray(0, 1000), () => response.destroy());
  await using hub = await serveHub(FILES, { send });
  const { resolve, stored } = clientOf(hub);
  await expect(resolve(NAMED)).rejects.toMatchObject({ code: "unavailable" });
  expect(stored()).toEqual([expect.stringMatching(/\.incomplete$/)]);
});

test("two downloads at once both end with the whole model", async () => {
  await using hub = await serveHub(FILES);
  const { resolve } = clientOf(hub);
  expect((await Promise.all([resolve(PINNED), resolve(PINNED)])).map(weightsIn)).toEqual([WEIGHTS, WEIGHTS]);
});

test("HF_HUB_OFFLINE stops a download before any request", async () => {
  await using hub = await serveHub(FILES);
  await expect(clientOf(hub, { HF_HUB_OFFLINE: "1" }).resolve(PINNED)).rejects.toThrow("Unset HF_HUB_OFFLINE");
  expect(hub.requests).toEqual([]);
});

test("a token goes to the hub, and not to its storage or to a proxy", async () => {
  await using hub = await serveHub(FILES);
  const onProxy = vi.fn((_, response) => response.end());
  await using proxy = await serve(onProxy);
  await clientOf(hub, { HF_TOKEN: "hf_test", HTTP_PROXY: proxy.origin }).resolve(NAMED);
  expect(hub.requests[0].headers.authorization).toBe("Bearer hf_test");
  expect(hub.storage.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  expect(onProxy).not.toHaveBeenCalled();
});

test("a model with no ONNX weights, and a page that is no hub, are each named", async () => {
  await using hub = await serveHub({ "tokenizer.json": "{}" });
  await expect(clientOf(hub).resolve(NAMED)).rejects.toThrow("acme/tiny has no model.onnx");
  await using portal = await serve((_, response) => response.end("Please log in"));
  await expect(clientOf(portal).resolve(PINNED)).rejects.toThrow("did not answer as a model hub does");
});

test("a value names the usual model, a folder or a model on the hub", () => {
  using folder = makeFolder();
  const parse = (value) => parseModelSource(value, { flag: "--embeddings", local: PINNED });
  expect(["local", folder.path, "acme/tiny", "acme/tiny@v2"].map(parse)).toEqual([
    PINNED,
    { folder: folder.path },
    NAMED,
    { repo: "acme/tiny", revision: "v2" },
  ]);
  for (const value of ["minilm", "../nowhere", folder.file("gone")])
    expect(() => parse(value)).toThrow("neither a folder");
});
