import { expect, test } from "vitest";
import { sendJson, serve } from "../../support/http.js";
import { KEY, searchWith } from "./services.js";

const answering = (body) => serve((_, response) => sendJson(response, body));

test("a described endpoint gets its own request, and its reply is read by path", async () => {
  const page = { _source: { path: "/wiki/tides", name: "Tides", at: "2025-03-04" }, highlight: { text: ["a", "b"] } };
  await using server = await answering({ hits: { hits: [page, { _source: {} }] } });
  const wiki = {
    url: server.url("/pages/_search?pretty=false"),
    env: "WIKI_KEY",
    headers: { Authorization: "ApiKey {key}" },
    body: { size: "{limit}", query: { match: { text: "{query}" } }, after: "{since}" },
    results: "hits.hits",
    fields: { url: "_source.path", title: "_source.name", snippet: "highlight.text", date: "_source.at" },
  };
  await using web = await searchWith({}, { endpoint: { wiki } }, { WIKI_KEY: KEY });
  const query = 'tides", "size": 1 {key} $&';

  const { hits } = await web.search(query);

  const [request] = server.requests;
  expect(JSON.parse(request.body)).toEqual({ size: 10, query: { match: { text: query } } });
  expect(request).toMatchObject({ method: "POST", url: { search: "?pretty=false" } });
  expect(request.headers.authorization).toBe(`ApiKey ${KEY}`);
  const publication = { published: "2025-03-04" };
  expect(hits).toEqual([
    { url: server.url("/wiki/tides"), title: "Tides", snippet: "a … b", provider: "wiki", publication },
  ]);
});

test("the query may stand in the address, and the reply may be a bare list", async () => {
  await using server = await answering([{ url: "https://a.example/" }]);
  const wiki = { url: server.url("/find/{query}?also={query}"), results: "." };
  await using web = await searchWith({}, { endpoint: { wiki } });

  expect((await web.search("a/b&c")).hits).toHaveLength(1);
  expect(server.requests[0].url).toMatchObject({ pathname: "/find/a%2Fb%26c", search: "?also=a%2Fb%26c" });
});

test("fields that match no result are reported, not taken for an empty search", async () => {
  await using server = await answering({ results: [{ link: "https://a.example/" }] });
  await using web = await searchWith({}, { endpoint: { wiki: { url: server.url() } } });
  expect((await web.search()).warnings).toEqual([expect.stringContaining('"wiki" sent a reply that is not a list')]);
});

test.each([
  [{ params: { text: "query" } }, /must be given \{query\}/],
  [{ env: KEY }, /must be the name of a variable, such as WIKI_API_KEY\.$/],
  [{ env: "WIKI_KEY" }, /needs a key. Set WIKI_KEY/],
  [{ reslts: "hits" }, /reslts/],
])("the description %j is refused at once", async (description, message) => {
  const endpoint = { wiki: { url: "http://127.0.0.1/", ...description } };
  await expect(searchWith({}, { endpoint })).rejects.toThrow(message);
});
