import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { openZip } from "../../../src/documents/formats/zip.js";
import { LIMITS } from "../../../src/documents/limits.js";

test("whatever was packed comes out", () => {
  const parts = fc.dictionary(fc.stringMatching(/^[a-z]{1,8}\.xml$/), fc.uint8Array());
  const property = fc.property(parts, fc.constantFrom(0, 6), (files, level) => {
    fc.pre(Object.keys(files).length > 0);
    const zip = openZip(zipSync(files, { level }));
    expect(Object.fromEntries(zip.names.map((name) => [name, Uint8Array.from(zip.read(name))]))).toEqual(files);
  });
  fc.assert(property, { seed: 1 });
});

test("the limit holds for all parts together, whatever sizes they declare", () => {
  const file = Buffer.from(zipSync({ part: new Uint8Array(LIMITS.decompressedBytes / 50 + 1) }));
  file.writeUInt32LE(10, file.lastIndexOf("PK\x01\x02") + 24);
  const zip = openZip(file);
  for (let i = 0; i < 49; i++) zip.read("part");
  expect(() => zip.read("part")).toThrow("unpacks to more than 100 MB");
});
