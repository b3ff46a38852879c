import { expect, test } from "vitest";
import { hashOf } from "../../src/common/hash.js";

test("a hash stays the same from release to release, since stored data is found by it", () => {
  expect(hashOf([])).toBe("4f53cda18c2baa0c0354bb5f9a3ecbe5");
  expect(hashOf(["a", "b"])).not.toBe(hashOf(["ab"]));
});
