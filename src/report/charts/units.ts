// Tells a quantity from what only looks like one. A number needs evidence: a unit beside it, or a heading that measures.
import { MEASURES, MONTHS, SCALES } from "../../evidence/wording/measures.js";

const words = (spaced: string, unspaced: string): RegExp =>
  new RegExp(String.raw`(?<!\p{L})(?:${spaced.trim().split(/\s+/).join("|")})(?!\p{L})|${unspaced}`, "iu");

/** Headings, in the built-in languages, of numbers that name or order things. */
const NAMING = words(
  String.raw`versi[oó]n(?:s|en|es)? release build firmware edition port puerto id isbn code código zip rank(?:ing)? rang
  platz puesto section clause artikel chapter phone founded phiên\sbản cổng mã hạng
  (?:model|part|serial|order|issue)\s(?:no|number)`,
  "§|バージョン|版本|番号|编号|ポート|端口|順位|排名|コード|代码",
);
/** Headings of numbers that count or score, and so have no unit. */
const COUNTING = words(
  String.raw`number\sof no\.\sof count total population inhabitants employees staff users customers subscribers visitors
  passengers students participants patients cases deaths votes seats downloads stars citations units sales score rating
  price cost revenue anzahl zahl\sder einwohner(?:zahl)? bevölkerung mitarbeiter nutzer punkte preis kosten umsatz
  nombre\sd[e’']\p{L}* habitants effectifs? utilisateurs prix coût número\sde cantidad población habitantes empleados
  usuarios puntuación precio số\slượng dân\ssố điểm`,
  "人口|[人件台個个総总者員员户]数|数量|スコア|得分|価格|价格",
);
/** Headings that leave it to each row to say what is measured. */
const VAGUE = /^(?:value|figure|number|amount|result|default|wert|valeur|valor|値|数値|值|数值|giá trị)?$/i;
/** Words after a number that make it a name or a bound. */
const NOT_COUNTED =
  /^(?:alpha|beta|preview|stable|series|edition|gen|bit|onwards?|plus|max|later|newer|uhr|[月日号號版位期]|年度|年代|月份|以[上下降内]|世代)$/i;
const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));

export function namesThings(heading: string): boolean {
  // "Build time (s)" measures, though "Build" names.
  return NAMING.test(heading) && !unitInHeading(heading) && !/number of|count\b/i.test(heading);
}

export function isKnownUnit(unit: string): boolean {
  const [first = ""] = unit.split(/[\s/]/);
  const isRate = /^[\p{L}\p{Sc}²³]*\s?\/\s?\p{L}|(?:^| )(?:per|pro|par|por) \p{L}/u.test(unit);
  const isCommon = /^(?:[kMGT]bps|fps|rpm|dB|m?Ah|k?V|[kMh]?Pa|psi|ppm|[kM]?t|kcal|px|pp|×)$/.test(first);
  return isRate || isCommon || /\p{Sc}|[%‰]/u.test(unit) || MEASURES.has(first.toLowerCase()) || CURRENCIES.has(first);
}

/** Whether a word after a number says what it counts, as in "40 employees". */
export function isCountedThing(word: string): boolean {
  const isWord = /^\p{L}\p{Ll}{2,}$|^[\p{Script=Han}\p{Script=Katakana}ー]{1,5}$/u.test(word);
  return isWord && !NOT_COUNTED.test(word) && !MONTHS.has(word.toLowerCase());
}

/** The unit that a heading gives its figures: "Range (m)", "Revenue, $ million", "Share in %". */
export function unitInHeading(heading: string): string | undefined {
  const unit = /[(（[]([^()（）[\]]+)[)）\]]\s*$|(?:,| in| en) ([^,]+)$/.exec(heading)?.slice(1).find(Boolean);
  const isUnit = (word: string): boolean => isKnownUnit(word) || SCALES.has(word.toLowerCase().replace(/s$/, ""));
  if (unit && (isUnit(unit) || unit.split(/[\s,]+/).some(isUnit))) return unit.trim();
  return /[%\p{Sc}]|\bper \p{L}/u.test(heading) ? heading : undefined;
}

/** Whether numbers with no unit are quantities. Versions, years and codes never have their thousands marked. */
export function areCounts(heading: string, { isGrouped }: { isGrouped: boolean }): boolean {
  return COUNTING.test(heading) || (isGrouped && !VAGUE.test(heading));
}
