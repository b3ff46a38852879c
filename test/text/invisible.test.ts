import fc from "fast-check";
import { expect, test } from "vitest";
import { removeInvisible } from "../../src/text/invisible.js";

test.each([
  ["zero-width characters", "ti\u200Bd\u200D\u2060e\uFEFF\u00AD"],
  ["changes of direction", "\u202Eti\u2066de\u2069\u200F"],
  ["tag characters", "tide\u{E0068}\u{E0069}"],
  ["variation selectors", "t\uFE01\u{E0101}ide"],
  ["terminal controls", "\x1Bti\0de\x9B"],
])("%s are removed", (_, text) => {
  expect(removeInvisible(text)).toBe("tide");
});

test.each([
  ["Persian", "می\u200Cخواهم"],
  ["Sinhala", "ශ්\u200Dරී"],
  ["a Japanese name", "葛\u{E0100}城"],
  ["emoji", "👩🏽\u200D🔬 ❤\uFE0F\u200D🔥 1\uFE0F\u20E3"],
  ["Scotland's flag", "🏴\u{E0067}\u{E0062}\u{E0073}\u{E0063}\u{E0074}\u{E007F}"],
  ["white space", "a\tb\r\nc"],
])("%s is unharmed", (_, text) => {
  expect(removeInvisible(text)).toBe(text);
});

test("a message cannot ride on a joiner that is needed", () => {
  expect(removeInvisible("می\u200C\u200D\u200C\u200Bخواهم")).toBe("می\u200Cخواهم");
});

test("cleaning twice changes nothing more", () => {
  const unit = fc.constantFrom(..."aی❤🔥葛\u200B\u200C\u200D\uFE0F\u202E\u{E0100}");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => removeInvisible(removeInvisible(text)) === removeInvisible(text)),
    { seed: 5 },
  );
});
