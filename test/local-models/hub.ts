import { createHash } from "node:crypto";
import { serve } from "../support/http.js";

export const COMMIT = "c0ffee".padEnd(40, "0");
export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const gitHash = (bytes) => createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");

/**
 * A model hub on loopback. As on the real one, a small file is reached by a redirect within the hub, and weights by
 * one to a storage server. `send(bytes, response)` may replace how the weights are sent.
 */
export async function serveHub(files, { commit = COMMIT, send = (bytes, response) => response.end(bytes) } = {}) {
  const bytesOf = (path) => {
    const content = files[path.replace(/^.*?\/(?:resolve|cache|blob)\/[^/]+\//, "")];
    return content === undefined ? undefined : Buffer.from(content);
  };
  const storage = await serve(({ path, headers }, response) => {
    const from = Number(/\d+/.exec(headers.range ?? "")?.[0] ?? 0);
    const bytes = bytesOf(path).subarray(from);
    send(bytes, response.writeHead(from > 0 ? 206 : 200, { "content-length": bytes.length }));
  });
  const hub = await serve(({ path }, response) => {
    const bytes = bytesOf(path);
    if (!bytes) return response.writeHead(404).end();
    response.setHeader("x-repo-commit", commit);
    if (path.endsWith(".onnx")) {
      const described = { "x-linked-etag": `"${sha256(bytes)}"`, "x-linked-size": bytes.length };
      return response.writeHead(302, { ...described, location: storage.url(path.replace("resolve", "blob")) }).end();
    }
    if (path.includes("/resolve/"))
      return response.writeHead(307, { location: path.replace("resolve", "cache") }).end();
    response.writeHead(200, { etag: `W/"${gitHash(bytes)}"`, "content-length": bytes.length }).end(bytes);
  });
  return {
    ...hub,
    storage,
    async [Symbol.asyncDispose]() {
      await Promise.all([hub[Symbol.asyncDispose](), storage[Symbol.asyncDispose]()]);
    },
  };
}
