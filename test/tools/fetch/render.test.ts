import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { failure, fetcherWith, nextRun, PROSE, plain, redirect, reply, serveSite } from "./web.js";

const SHELL = `<html><head><title>App</title></head><body><div id="root"></div><script src="/app.js"></script></body></html>`;
const script = (code) => reply(code, { "content-type": "text/javascript" });
const SHOW = `fetch("/text").then((reply) => reply.text()).then((text) => {
  root.innerHTML = "<article><h1>Tides</h1><p>" + text + "</p></article>";
});`;

describe.skipIf(!chromiumPath)("--render", () => {
  test("a page that is empty without JavaScript is read once the user opts in, and then cached", async () => {
    await using site = await serveSite({ "/": SHELL, "/app.js": script(SHOW), "/text": plain(PROSE) });
    const first = await fetcherWith();
    await expect(first.read(site.url())).rejects.toThrow(/--render/);

    const page = await nextRun(first, { render: true }).read(site.url());
    expect(page.document.markdown).toContain("Bay of Fundy");
    expect(await nextRun(first, { render: true }).read(site.url())).toEqual(page);
    expect(site.pagePaths()).toEqual(["/", "/", "/app.js", "/text"]);
    expect(site.requests.filter(({ headers }) => !headers["user-agent"].startsWith("sourcebound/"))).toEqual([]);
  });

  test("nothing that a script asks for escapes the run's rules", async () => {
    let connections = 0;
    await using blocked = createServer((socket) => {
      connections++;
      socket.destroy();
    }).listen(0, "127.0.0.1");
    await once(blocked, "listening");
    await using stun = createSocket("udp4", () => connections++).bind(0, "127.0.0.1");
    await once(stun, "listening");
    const host = `127.0.0.1:${blocked.address().port}`;
    const attempts = `
      for (const url of ["http://${host}/", "/away", "/forbidden"]) fetch(url).catch(() => {});
      new WebSocket("ws://${host}/");
      const call = new RTCPeerConnection({ iceServers: [{ urls: "stun:127.0.0.1:${stun.address().port}" }] });
      call.createDataChannel("data");
      call.setLocalDescription();
      new Image().src = "http://${host}/";
      navigator.sendBeacon("http://${host}/");
      new Worker(URL.createObjectURL(new Blob(['new WebSocket("ws://${host}/"); fetch("http://${host}/")'])));
      document.head.insertAdjacentHTML("beforeend", '<link rel="preconnect" href="http://${host}">');
      document.body.append(Object.assign(document.createElement("iframe"), { src: "http://${host}/" }));`;
    await using site = await serveSite({
      "/robots.txt": plain("User-agent: *\nDisallow: /forbidden"),
      "/": SHELL,
      "/app.js": script(attempts + SHOW),
      "/text": plain(PROSE),
      "/away": redirect(`http://${host}/`),
    });
    const { read } = await fetcherWith({ render: true, blockDomain: "127.0.0.1" });
    const page = await read(site.url().replace("127.0.0.1", "localhost"));
    expect(page.document.markdown).toContain("Bay of Fundy");
    expect(site.pagePaths().sort()).toEqual(["/", "/app.js", "/away", "/text"]);
    expect(connections).toBe(0);
  });

  test("a script cannot read another origin that has not invited it", async () => {
    await using other = await serveSite({ "/text": plain(PROSE) });
    const code = SHOW + SHOW.replace("/text", other.url("/text"));
    await using site = await serveSite({ "/": SHELL, "/app.js": script(code), "/text": redirect(other.url("/text")) });
    await expect((await fetcherWith({ render: true })).read(site.url())).rejects.toThrow(/empty even with JavaScript/);
  });

  test("a script that never ends is given up on", async () => {
    await using site = await serveSite({ "/": SHELL, "/app.js": script("for (;;);") });
    const { read } = await fetcherWith({ render: true, fetchTimeout: 2 });
    await expect(read(site.url())).rejects.toMatchObject(failure("unavailable", /Timed out/));
  });
});

test("a missing browser is named, with the way out", async () => {
  await using site = await serveSite({ "/": SHELL });
  const { read } = await fetcherWith({ render: true, browser: "/no/such/chromium" });
  await expect(read(site.url())).rejects.toMatchObject(failure("usage", /no browser at .*SOURCEBOUND_BROWSER/));
});
