import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** A loopback server that records its requests. `handle(request, response)` gets the body already read. */
export async function serve(handle, host = "127.0.0.1") {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    const body = await buffer(incoming).then(String, () => "");
    const request = { method: incoming.method, url, path: url.pathname, headers: incoming.headers, body };
    requests.push(request);
    await handle(request, response);
  });
  await new Promise((resolve) => server.listen(0, host, resolve));
  const origin = `http://${host}:${server.address().port}`;
  return {
    origin,
    requests,
    url: (path = "/") => origin + path,
    requestedPaths: () => requests.map((request) => request.path),
    async [Symbol.asyncDispose]() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

export function sendJson(response, body, status = 200, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}
