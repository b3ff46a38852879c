import { expect } from "vitest";
import { createFetcher } from "../../../src/tools/fetch/fetcher.js";
import { serve } from "../../support/http.js";
import { testServices } from "../../support/services.js";

export const PROSE = `Tides are the rise and fall of the sea, caused by the gravity of the Moon and the Sun.
  Most coasts see two high tides a day, and the range is greatest when the two bodies are in line.
  The shape of a bay can raise that range many times over, as it does in the Bay of Fundy.`;

export function article(text = PROSE, head = "") {
  return `<!doctype html><html><head><title>Tides</title>${head}</head>
    <body><article><h1>Tides</h1><p>${text}</p></article></body></html>`;
}

export const reply =
  (body, headers = {}, status = 200) =>
  (_, response) =>
    response.writeHead(status, { "content-type": "text/html", ...headers }).end(body);
export const status = (code, headers = {}) => reply("", headers, code);
export const redirect = (location, code = 302) => status(code, { location });
export const plain = (text) => reply(text, { "content-type": "text/plain" });
export const json = (value) => reply(JSON.stringify(value), { "content-type": "application/json" });

/** Answers with each handler in turn, and with the last from then on. */
export function inTurn(...handlers) {
  return (request, response) => (handlers.length > 1 ? handlers.shift() : handlers[0])(request, response);
}

/**
 * A site: paths to HTML or to handlers; anything else is a 404.
 * Named as HTTP_PROXY it stands in for any host, and a key may then be `host/path`.
 */
export async function serveSite(routes) {
  const site = await serve((request, response) => {
    const route = routes[request.url.host + request.path] ?? routes[request.path] ?? status(404);
    return (typeof route === "string" ? reply(route) : route)(request, response);
  });
  const pageRequests = () => site.requests.filter(({ path }) => path !== "/robots.txt");
  return { ...site, pageRequests, pagePaths: () => pageRequests().map(({ path }) => path) };
}

export async function fetcherWith(options = {}, env = {}) {
  const services = await testServices(options, env);
  return { ...services, ...createFetcher(services) };
}

/** A later run on the same store. */
export function nextRun({ settings, store }, changes = {}) {
  return createFetcher({ settings: { ...settings, ...changes }, store });
}

export function failure(code, message) {
  return { name: "SourceboundError", code, message: expect.stringMatching(message) };
}
