import { expect, test } from "vitest";
import { createSizedCache } from "../../src/common/sized-cache.js";

test("the oldest values make room, and one that could never fit costs the others nothing", () => {
  const cache = createSizedCache(10);
  for (const key of ["a", "b", "b", "c"]) cache.set(key, key.toUpperCase(), 4);

  expect(cache.set("huge", "HUGE", 11)).toBe("HUGE");
  expect(["a", "b", "c", "huge"].map(cache.get)).toEqual([undefined, "B", "C", undefined]);
});
