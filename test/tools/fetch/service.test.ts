import { expect, test } from "vitest";
import { callService } from "../../../src/tools/fetch/service.js";
import { testServices } from "../../support/services.js";
import { failure, json, redirect, serveSite, status } from "./web.js";

async function call(details, options = { allowPrivate: false }) {
  return callService({ name: "Finder", ...details }, (await testServices(options)).settings);
}

test("the operator's endpoint may be private, and gets the query, headers and body", async () => {
  await using api = await serveSite({ "/find": json({ ok: true }) });
  const query = { q: "a&b", page: undefined };
  const reply = await call({ url: api.url("/find?v=1"), query, headers: { "X-Key": "k" }, json: { n: 1 } });
  expect(reply).toMatchObject({ status: 200, text: '{"ok":true}' });
  const [{ url, ...request }] = api.requests;
  expect(url.search).toBe("?v=1&q=a%26b");
  expect(request).toMatchObject({
    method: "POST",
    body: '{"n":1}',
    headers: { "x-key": "k", "content-type": "application/json" },
  });
});

test("an error status is a reply, and is not retried", async () => {
  await using api = await serveSite({ "/": status(503, { "retry-after": "7" }) });
  const reply = await call({ url: api.url(), form: { q: "a b" } });
  expect([reply.status, reply.headers.get("retry-after")]).toEqual([503, "7"]);
  expect(api.requests.map(({ body }) => body)).toEqual(["q=a+b"]);
});

test("the trust does not pass to a second private server that the endpoint points at", async () => {
  await using other = await serveSite({});
  await using api = await serveSite({ "/": redirect(other.url()) });
  await expect(call({ url: api.url() })).rejects.toMatchObject(failure("unavailable", /private address/));
  expect(other.requests).toEqual([]);
});

test("a key follows a redirect within its origin only, in a header or in the body", async () => {
  await using other = await serveSite({ "/": json({}) });
  await using api = await serveSite({ "/": redirect("/moved", 307), "/moved": redirect(other.url(), 307) });
  await call({ url: api.url(), headers: { "x-key": "k" } }, {});
  await expect(call({ url: api.url(), json: { key: "k" } }, {})).rejects.toThrow(/body is not sent on/);
  expect(api.requests[1].headers["x-key"]).toBe("k");
  expect(other.requests.map(({ headers }) => headers["x-key"])).toEqual([undefined]);
});

test("silence is an error that names the service but not its key", async () => {
  await using api = await serveSite({ "/": () => {} });
  const error = await call({ url: api.url(), query: { key: "secret" }, timeoutMs: 100 }).catch((thrown) => thrown);
  expect(error.message).toBe(`Finder at ${api.origin} gave no usable reply. Timed out after 0.1 s.`);
});
