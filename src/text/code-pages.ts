import { createRequire } from "node:module";

// Loaded on first use: nearly all text is UTF-8, and the settings file is decoded at every start.
const require = createRequire(import.meta.url);

const SAMPLE_BYTES = 65_536;
/** What Windows, old Macs and DOS wrote in Western Europe, likeliest first. */
const WESTERN = ["windows-1252", "macintosh", "cp850"];
/** Detectors name the ISO pages, but files are written in the Windows pages that resemble them. */
const OTHER_LATIN: Record<string, string[]> = {
  "ISO-8859-2": ["windows-1250", "iso-8859-2"],
  "windows-1250": ["windows-1250"],
  "ISO-8859-9": ["windows-1254"],
  "windows-1254": ["windows-1254"],
};
/** What a wrong page makes of a letter: a control, a sign or capital within a word, a quote that opens one. */
const ODDITY =
  /[\uFFFD\u0080-\u009f]|(?<=\p{L})[^\p{L}\p{ASCII}\s’´–—…·\u00ad](?=\p{L})|(?<=\p{Ll})(?!\p{ASCII})\p{Lu}|[ƒˆ˜¤¦¨¯¸\u2500-\u259f]/gu;

const COMMONEST = ["shift_jis", "gb18030"];
const MISFIT = /[\uFFFD\uFF61-\uFF9F\p{Co}\u2500-\u259f]/gu;

export function decodeLegacy(bytes: Uint8Array, encoding: string): string {
  // Node 20's own decoder reads windows-1252 as Latin-1, which loses the euro sign and curly quotes.
  const iconv: typeof import("iconv-lite") = require("iconv-lite");
  return iconv.encodingExists(encoding) ? iconv.decode(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
}

/** The likeliest encoding of bytes that are not Unicode and carry no label. */
export function guessCodePage(bytes: Uint8Array): string {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const start = Math.max(0, first - 200);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  const chardet: typeof import("chardet") = require("chardet");
  const matches = chardet.analyse(sample).filter(({ name }) => !/^(UTF|ASCII|ISO.2022)/.test(name));

  if (!looksLatin(sample)) {
    const others = matches.filter(({ name }) => !/^(ISO-8859-[129]|windows-125[02478])$/.test(name));
    const ranked = others.map(({ name, confidence }) => ({ name: name.toLowerCase(), confidence }));
    // On little text the detector rates the East Asian encodings alike, and a wrong one gives rare characters.
    const misfits = (name: string): number => decodeLegacy(sample, name).match(MISFIT)?.length ?? 0;
    const doubt = (name: string): number => misfits(name) + (COMMONEST.includes(name) ? 0 : 0.5);
    const [best] = ranked.sort((a, b) => b.confidence - a.confidence || doubt(a.name) - doubt(b.name));
    if (best) return best.name;
  }
  const western = matches.find(({ name }) => /^(ISO-8859-1|windows-1252)$/.test(name))?.confidence ?? 0;
  const rival = matches.find(({ name }) => name in OTHER_LATIN);
  const rivals = OTHER_LATIN[rival?.name ?? ""] ?? ["windows-1250"];
  // On a few lines the detector's letter statistics are noise, so only a clear lead counts.
  const isClear = (rival?.confidence ?? 0) > Math.max(20, western * 1.5);
  const candidates = isClear ? [...rivals, ...WESTERN] : [...WESTERN, ...rivals];
  const oddities = candidates.map((encoding) => decodeLegacy(sample, encoding).match(ODDITY)?.length ?? 0);
  return candidates[oddities.indexOf(Math.min(...oddities))] ?? "windows-1252";
}

/** Accented letters stand alone among plain ones; the letters of other scripts come in runs. */
function looksLatin(sample: Uint8Array): boolean {
  const text = Buffer.from(sample).toString("latin1");
  const high = text.match(/[\x80-\xff]/g)?.length ?? 0;
  // In Shift_JIS and Big5 a character's second byte may be ASCII.
  const runs = text.match(/[\x80-\xff]{3,}|(?:[\x80-\xff][@-~\x80-\xfe]){4,}/g) ?? [];
  const hasLoneLetter = /(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])/.test(text);
  return runs.length === 0 || (hasLoneLetter && runs.join("").length < high * 0.5);
}
