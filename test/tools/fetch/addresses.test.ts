import { expect, test } from "vitest";
import { isIntranet, isPrivateHost, isPublicAddress, publicOnly } from "../../../src/tools/fetch/addresses.js";

test("every special range is private, however it is spelled", () => {
  const addresses = `127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 198.18.0.1 224.0.0.1
    255.255.255.255 :: ::1 fe80::1%eth0 fc00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::7f00:1 64:ff9b::a00:1 2002:a00:1:: x`;
  expect(addresses.split(/\s+/).filter(isPublicAddress)).toEqual([]);
});

test("addresses of the open internet are public", () => {
  const addresses = ["93.184.215.14", "172.32.0.1", "2606:4700::1", "::ffff:93.184.215.14", "64:ff9b::5db8:d70e"];
  expect(addresses.filter(isPublicAddress)).toEqual(addresses);
});

test("a host is private on its face in any notation that a URL allows", () => {
  const hosts = ["2130706433", "0x7f.1", "0177.0.0.1", "[::ffff:7f00:1]", "LOCALHOST.", "a.localhost", "example.org"];
  expect(hosts.filter((host) => !isPrivateHost(new URL(`http://${host}`)))).toEqual(["example.org"]);
});

test.each([
  [[{ address: "93.184.215.14" }], undefined],
  [[{ address: "93.184.215.14" }, { address: "10.0.0.1" }], "refused"],
  ["10.0.0.1", "refused"],
])("the DNS answer %j gives %s", async (answer, code) => {
  const lookup = publicOnly((_name, _options, callback) => callback(null, answer));
  const error = await new Promise((resolve) => lookup("site.test", {}, resolve));
  expect(error?.code).toBe(code);
});

test("a name that cannot be public counts as an intranet's", () => {
  const hosts = [
    "10.0.0.1",
    "wiki",
    "wiki.internal",
    "nas.local.",
    "example.org",
    "local.example.org",
    "[2606:4700::1]",
  ];

  expect(hosts.filter((host) => isIntranet(new URL(`http://${host}`)))).toEqual(hosts.slice(0, 4));
});
