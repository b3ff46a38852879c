import { request } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { loadSettings } from "../../src/config/load-settings.js";
import { startServer } from "../../src/server/serve.js";
import { NewKey } from "../../src/state/access-key.js";
import { openStore } from "../../src/store/store.js";

/** Our server on a free loopback port. `options` are settings, as `against` gives them; `flags` are those of `serve`. */
export async function serveApi(options, flags = {}) {
  const settings = loadSettings(options);
  const store = await openStore(settings);
  const server = await startServer(settings, { host: "127.0.0.1", port: 0, parallelRuns: 4, maxQueue: 100, ...flags });
  return {
    ...clientOf(server.url),
    store,
    /** A client with a new key. */
    async withKey(wanted = {}) {
      const { id, key } = await store.keys.create(NewKey.parse({ name: "test", ...wanted }));
      return { ...clientOf(server.url, key), id, key };
    },
    [Symbol.asyncDispose]: server.close,
  };
}

/** For headers that `fetch` will not send, such as Host. With a body it is a POST. */
export function rawRequest(url, headers, body?) {
  return new Promise((resolve, reject) => {
    const options = { method: body ? "POST" : "GET", headers: { "content-type": "application/json", ...headers } };
    request(url, options, async (response) => resolve({ status: response.statusCode, text: await textOf(response) }))
      .on("error", reject)
      .end(body);
  });
}

export function formWith(name, content) {
  const form = new FormData();
  form.set("file", new Blob([content]), name);
  return form;
}

export function clientOf(origin, key?) {
  const authorization = key ? { authorization: `Bearer ${key}` } : {};

  /** `body` is the parsed JSON, where it is JSON. */
  async function call(method, path, json?, headers = {}) {
    const isForm = json instanceof FormData;
    const type = json === undefined || isForm ? {} : { "content-type": "application/json" };
    const response = await fetch(origin + path, {
      method,
      headers: { ...authorization, ...type, ...headers },
      body: isForm || typeof json === "string" || json instanceof Uint8Array ? json : JSON.stringify(json),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.startsWith("application/json") && text;
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }

  /** The events of a run, until the stream closes or `until(event)` holds. */
  async function events(runId, { after, until } = {}) {
    const headers = { ...authorization, ...(after ? { "last-event-id": String(after) } : {}) };
    const response = await fetch(`${origin}/v1/runs/${runId}/events`, { headers });
    if (response.status !== 200) throw new Error(`The stream answered ${response.status}.`);
    const seen = [];
    let rest = "";
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const blocks = (rest + text).split("\n\n");
      rest = blocks.pop();
      for (const block of blocks.filter((lines) => !lines.startsWith(":"))) {
        const field = (name) => new RegExp(`(?:^|\n)${name}: ([^\n]*)`).exec(block)[1];
        seen.push({ id: Number(field("id")), type: field("event"), data: JSON.parse(field("data")) });
        if (until?.(seen.at(-1))) return seen;
      }
    }
    return seen;
  }

  async function start(question = "What causes tides?", options = {}) {
    const { status, body, text } = await call("POST", "/v1/runs", { question, options });
    if (status !== 202) throw new Error(`The run was refused: ${text}`);
    return body.runId;
  }

  /** The run, once it has the status. */
  async function reaches(runId, status) {
    for (; ; await sleep(50)) {
      const { body, text } = await call("GET", `/v1/runs/${runId}`);
      if (body.status === status) return body;
      if (!["queued", "running"].includes(body.status)) throw new Error(`It never became ${status}: ${text}`);
    }
  }

  return {
    origin,
    call,
    events,
    start,
    reaches,
    get: (path, headers?) => call("GET", path, undefined, headers),
    post: (path, json?, headers?) => call("POST", path, json, headers),
    attach: (name, content) => call("POST", "/v1/attachments", formWith(name, content)),
    delete: (path) => call("DELETE", path),
    finish: async (question?, options?) => reaches(await start(question, options), "done"),
  };
}
