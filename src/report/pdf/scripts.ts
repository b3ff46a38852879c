/** Unicode's names of the scripts in daily use. Noto's fonts are named after them too. */
const SCRIPTS =
  `Latin Greek Cyrillic Han Hiragana Katakana Hangul Bopomofo Arabic Hebrew Armenian Georgian Devanagari Bengali
  Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Thai Lao Khmer Myanmar Tibetan Ethiopic Mongolian Thaana
  Syriac Tifinagh Nko Cherokee`
    .split(/\s+/)
    .map((name) => ({ name, pattern: new RegExp(String.raw`\p{Script=${name}}`, "u") }));

const EAST_ASIAN = /^(?:Han|Hiragana|Katakana|Hangul|Bopomofo)$/;
const WIDE_PUNCTUATION = /[\u3000-\u30FF\uFF00-\uFFEF]/;

/** The names of font files, and of faces in a collection, on Linux, macOS and Windows. The best come first. */
const EAST_ASIAN_FONTS = {
  Japanese: /CJK-?jp|SansJP|Hira(?:ginoSans-|Kaku)|角ゴシック W3|YuGoth[MR]|meiryo|ipa.{0,3}g/i,
  Korean: /CJK-?kr|SansKR|AppleSDGothic|malgun|NanumGothic/i,
  "traditional Chinese": /CJK-?tc|SansTC|PingFangTC|HeitiTC|msjh|JhengHei/i,
  Chinese: /CJK-?sc|SansSC|PingFangSC|Hiragino ?Sans ?GB|HeitiSC|msyh|YaHei|wqy/i,
};
const BROAD_FONTS =
  /Nirmala|Kohinoor|Leela|Thonburi|Geeza|segoeui|seguisym|tahoma|Arial ?Unicode|SansSymbols|SansMath/i;

/** The script as a person would name it. Chinese, Japanese and Korean share characters, so the language decides. */
export function scriptOf(character: string, language: string): string | undefined {
  const script = SCRIPTS.find(({ pattern }) => pattern.test(character))?.name;
  if (!EAST_ASIAN.test(script ?? "") && !WIDE_PUNCTUATION.test(character)) return script;
  if (script === "Hangul" || (/^ko\b/i.test(language) && !/kana|gana/.test(script ?? ""))) return "Korean";
  if (script === "Hiragana" || script === "Katakana" || /^ja\b/i.test(language)) return "Japanese";
  return /^zh[-_](?:hant|tw|hk|mo)\b/i.test(language) ? "traditional Chinese" : "Chinese";
}

/** How well a font's name promises to suit running text in a script. It only decides what is tried first. */
export function promiseOf(name: string, script: string | undefined): number {
  const eastAsian = EAST_ASIAN_FONTS[script as keyof typeof EAST_ASIAN_FONTS];
  const isNamed = eastAsian ? eastAsian.test(name) : script !== undefined && name.includes(script);
  const isRelated = eastAsian ? /CJK|SourceHan|Heiti|PingFang/i.test(name) : BROAD_FONTS.test(name);
  const isPlain = !/bold|black|heavy|light|thin|italic|oblique|condensed|mono|bd\./i.test(name);
  const isUsual = !/serif|nastaliq|kufi|looped|rashi|UI\b/i.test(name);
  return (isNamed ? 8 : isRelated ? 4 : 0) + (isPlain ? 2 : 0) + (isUsual ? 1 : 0);
}
