import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { makeFolder } from "../../support/folder.js";
import { needs } from "../../support/optional.js";
import { article, failure, fetcherWith, plain, reply, serveSite, status } from "./web.js";

const tinyproxy = needs("tinyproxy");

/** Refuses whoever does not come through a proxy. */
const onlyByProxy = (route) => (request, response) => (request.headers.via ? route : status(403))(request, response);
const routesOf = (site) => site.pageRequests().map(({ headers }) => (headers.via ? "proxy" : "direct"));

describe.skipIf(!tinyproxy)("with a real tinyproxy", () => {
  let proxy;
  let child;

  beforeAll(async () => {
    const placeholder = await serveSite({});
    const { port } = new URL(placeholder.origin);
    await placeholder[Symbol.asyncDispose]();
    using folder = makeFolder({ conf: `Port ${port}\nListen 127.0.0.1\nTimeout 30\nBasicAuth ada secret\n` });
    child = spawn(tinyproxy, ["-d", "-c", folder.file("conf")], { stdio: "ignore" });
    const isListening = () => {
      const socket = connect(Number(port), "127.0.0.1");
      return once(socket, "connect").finally(() => socket.destroy());
    };
    await vi.waitFor(isListening, 30_000);
    proxy = `http://ada:secret@127.0.0.1:${port}`;
  });
  afterAll(() => child.kill("SIGKILL"));

  test("a route is tried only after the direct fetch fails, and the next after that", async () => {
    await using broken = await serveSite({ "/robots.txt": (_, response) => response.socket.end("nonsense") });
    await using site = await serveSite({ "/open": article(), "/walled": onlyByProxy(reply(article())) });
    const { read } = await fetcherWith({ proxy: [broken.origin, proxy] });
    await read(site.url("/open"));
    await expect(read(site.url("/gone"))).rejects.toThrow(/404/);
    expect((await read(site.url("/walled"))).document.title).toBe("Tides");
    expect(routesOf(site)).toEqual(["direct", "direct", "direct", "proxy"]);
    expect(site.requests.filter(({ headers }) => headers["proxy-authorization"])).toEqual([]);
  });

  test.each([
    ["everyone", (route) => route],
    ["only the proxy", onlyByProxy],
  ])("it never takes us past a robots.txt that is shown to %s", async (_, shown) => {
    const rules = shown(plain("User-agent: *\nDisallow: /"));
    await using site = await serveSite({ "/robots.txt": rules, "/a": onlyByProxy(reply(article())) });
    await expect((await fetcherWith({ proxy })).read(site.url("/a"))).rejects.toThrow(/robots.txt forbids/);
    expect(routesOf(site)).not.toContain("proxy");
  });

  test("a PDF goes through it only by choice", async () => {
    const { PDFDocument } = await import("pdf-lib");
    const pdf = await PDFDocument.create();
    pdf.addPage().drawText("The tide turns twice a day.", { x: 50, y: 500, size: 12 });
    const file = onlyByProxy(reply(await pdf.save(), { "content-type": "application/octet-stream" }));
    await using site = await serveSite({ "/a.pdf": file, "/download": file });

    const { read } = await fetcherWith({ proxy });
    await expect(read(site.url("/a.pdf"))).rejects.toThrow(/403/);
    expect(routesOf(site)).toEqual(["direct"]);
    await expect(read(site.url("/download"))).rejects.toThrow(/--proxy-pdfs/);

    const { document } = await (await fetcherWith({ proxy, proxyPdfs: true })).read(site.url("/a.pdf"));
    expect(document.markdown).toContain("The tide turns");
  });

  test("a picture never does", async () => {
    await using site = await serveSite({ "/a.png": onlyByProxy(reply("PNG")) });
    await expect((await fetcherWith({ proxy })).download(site.url("/a.png"))).rejects.toThrow(/403/);
  });

  test("a wrong password is reported without being shown", async () => {
    await using site = await serveSite({ "/a": onlyByProxy(reply(article())) });
    const { read } = await fetcherWith({ proxy: proxy.replace("secret", "hunter2") });
    const { message } = await read(site.url("/a")).catch((error) => error);
    expect(message).toMatch(/HTTP 403.*Through a proxy/);
    expect(message).not.toContain("hunter2");
  });
});

test("the usual variables send everything through the proxy, except what is for this machine", async () => {
  await using proxy = await serveSite({ "/a": article() });
  await using site = await serveSite({ "/a": article() });
  const { read } = await fetcherWith({}, { http_proxy: proxy.origin.replace("http://", "") });

  await read("http://public.test/a");
  await read(site.url("/a"));

  expect(new Set(proxy.requests.map(({ url }) => url.host))).toEqual(new Set(["public.test"]));
});

test("a proxy variable that is no address is named", async () => {
  await using site = await serveSite({ "/a": article() });
  const { read } = await fetcherWith({}, { HTTPS_PROXY: "ftp://ada:secret@127.0.0.1" });
  await expect(read(site.url("/a"))).rejects.toMatchObject(failure("usage", /^HTTPS_PROXY must be an address/));
});
