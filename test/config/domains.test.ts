import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { withRunOptions } from "../../src/config/run-options.js";

const load = (options) => loadSettings(options, { env: {} });

test.each(["allowDomain", "blockDomain", "raiseDomain", "lowerDomain"])("%s takes a list with commas", (name) => {
  const given = ["a.test,b.test", "*.C.test , https://d.test/x,", "gov", "[::1]:80", "bücher.test."];
  const domains = ["a.test", "b.test", "c.test", "d.test", "gov", "[::1]", "xn--bcher-kva.test"];
  expect(load({ [name]: given })[name]).toEqual(domains);
  expect(withRunOptions(load({}), { [name]: "a.test,b.test" })[name]).toEqual(["a.test", "b.test"]);
});

test.each([
  "a.test b.test",
  "a.test;b.test",
  "a.test/ b.test",
  "*",
  "a.*.test",
  "me@a.test",
  "a..test",
  "7",
  ",",
  "ftp://a.test",
])("%j is refused as no domain", (blockDomain) => {
  expect(() => load({ blockDomain })).toThrow("must be a domain such as example.org");
});

test("an address keeps its commas", () => {
  expect(load({ url: "https://a.test/1,2" }).url).toEqual(["https://a.test/1,2"]);
});

test("a caller is refused domains that the operator does not allow, and gets the allowed part of a wider one", () => {
  const operator = load({ allowDomain: ["docs.a.test", "c.test"] });

  expect(() => withRunOptions(operator, { allowDomain: ["b.test"] })).toThrow(
    expect.objectContaining({
      code: "usage",
      message: expect.stringMatching(/b\.test.*within docs\.a\.test, c\.test/),
    }),
  );
  expect(withRunOptions(operator, { allowDomain: ["a.test"] }).allowDomain).toEqual(["docs.a.test"]);
  expect(withRunOptions(operator, {}).allowDomain).toEqual(["docs.a.test", "c.test"]);
});
