import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText } from "../../src/text/decode.js";

const WESTERN = "The café in Zürich charges 5 € for its “crème brûlée”.\n";
const CHINESE = "潮汐是由月球和太阳的引力造成的。我们在海边每天可以看到两次涨潮。\n";
const JAPANESE = "潮の満ち引きは、月と太陽の引力によって起こります。\n";

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])("%s with a byte-order mark", (encoding) => {
  expect(decodeText(iconv.encode(WESTERN, encoding, { addBOM: true }))).toEqual({ text: WESTERN, encoding });
});

test.each(["utf-16le", "utf-16be"])("%s is recognised without a mark", (encoding) => {
  for (const text of [WESTERN, CHINESE.repeat(3)]) expect(decodeText(iconv.encode(text, encoding)).text).toBe(text);
});

test.each([
  ["windows-1252", WESTERN],
  ["windows-1252", "name;größe\nMüller;1,80\n"],
  ["windows-1252", "informação e ação\n"],
  ["macintosh", "Les élèves préfèrent le café à la crème, même en été.\n"],
  ["cp850", "Die Größe der Brücke überrascht. Zwölf Männer bauten für Käufer.\n"],
  ["windows-1250", "Wisła jest najdłuższą rzeką w Polsce, a jej źródła leżą w górach na południu kraju.\n"],
  ["windows-1251", "Приливы и отливы вызваны притяжением Луны и Солнца, и они повторяются каждый день.\n"],
  ["gb18030", CHINESE],
  ["shift_jis", JAPANESE],
  ["euc-jp", JAPANESE],
  ["euc-kr", "밀물과 썰물은 달과 태양의 인력 때문에 일어나는 현상이다. 하루에 두 번 있다.\n"],
])("unlabelled %s is guessed, with a warning", (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding))).toEqual({
    text,
    encoding,
    doubt: expect.stringContaining(encoding),
  });
});

test.each([
  '<meta charset="gbk">',
  '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=GB2312">',
  `<!-- <meta charset="big5"> --><script>${"x();".repeat(600)}</script><meta charset=gbk>`,
  '<?xml version="1.0" encoding="GBK"?>',
])("GBK bytes are read by the text's own declaration (%#)", (declaration) => {
  const text = `${declaration}<p>潮汐</p>`;
  expect(decodeText(iconv.encode(text, "gbk"), { contentType: "text/html" })).toEqual({ text, encoding: "gbk" });
});

test("the HTTP charset comes before a declaration, and Latin-1 means what browsers take it for", () => {
  const text = `<meta charset="koi8-r">${WESTERN}`;
  expect(decodeText(iconv.encode(text, "cp1252"), { contentType: "text/html; charset=ISO-8859-1" }).text).toBe(text);
});

test("a label that the bytes disprove is ignored", () => {
  expect(decodeText(Buffer.from(WESTERN), { contentType: "text/plain; charset=latin1" }).text).toBe(WESTERN);
  expect(decodeText(iconv.encode(WESTERN, "cp1252"), { contentType: "text/plain; charset=utf-8" }).text).toBe(WESTERN);
});

test("a stray Windows byte in UTF-8 spoils nothing", () => {
  const { text, doubt } = decodeText(Buffer.concat([Buffer.from(`${WESTERN}Zo`), Buffer.from([0xeb, 0x0a])]));
  expect(text).toBe(`${WESTERN}Zoë\n`);
  expect(doubt).toContain("not valid utf-8");
});

test("every kind of line end becomes one", () => {
  expect(decodeText(Buffer.from("a\r\nb\rc\r\r\nd\n\x1a")).text).toBe("a\nb\nc\nd\n");
});

test("any text comes back from UTF-8, and any bytes give some text", () => {
  const texts = fc.string({ unit: "grapheme" }).filter((text) => !/[\r\uFEFF]/.test(text));
  fc.assert(
    fc.property(texts, (text) => decodeText(Buffer.from(text)).text === text),
    { seed: 1 },
  );
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => !decodeText(bytes).text.includes("\r")),
    { seed: 2, numRuns: 500 },
  );
});

test.each([
  ["shift_jis", "氏名,売上\n髙橋,①\n"],
  ["shift_jis", "ﾔﾏﾀﾞ ﾀﾛｳ,300\nｽｽﾞｷ ﾊﾅｺ,120\n"],
  ["gb18030", "姓名,城市\n张三,北京\n"],
  ["big5", "姓名,城市\n陳大文,台北\n"],
  ["euc-kr", "이름,도시\n김민수,서울\n"],
  ["windows-1251", "Иван,Москва\n"],
  ["koi8-r", "Иван,Москва\n"],
  ["windows-1253", "όνομα,πόλη\n"],
  ["windows-1255", "שם,עיר\nדוד,ירושלים\n"],
  ["windows-1256", "الاسم,المدينة\n"],
  ["windows-874", "ชื่อ,เมือง\n"],
  ["windows-1250", "name,city\nDvořák,Plzeň\n"],
  ["windows-1254", "ad,şehir\nYılmaz,İstanbul\n"],
  ["windows-1252", "dose,5 µg,£3,20 °C\n"],
])("a few words in %s are enough (%#)", (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding)).text).toBe(text);
});
