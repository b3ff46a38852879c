import { GERMAN_LABELS } from "./locales/de.js";
import { ENGLISH_LABELS, type Labels } from "./locales/en.js";
import { SPANISH_LABELS } from "./locales/es.js";
import { FRENCH_LABELS } from "./locales/fr.js";
import { JAPANESE_LABELS } from "./locales/ja.js";
import { VIETNAMESE_LABELS } from "./locales/vi.js";
import { CHINESE_LABELS } from "./locales/zh.js";
import { collapseSpaces } from "./tree/runs.js";

export { ENGLISH_LABELS, type Labels };

const BUILT_IN = new Map<string, Labels>(
  Object.entries({
    en: ENGLISH_LABELS,
    de: GERMAN_LABELS,
    fr: FRENCH_LABELS,
    es: SPANISH_LABELS,
    ja: JAPANESE_LABELS,
    zh: CHINESE_LABELS,
    vi: VIETNAMESE_LABELS,
  }),
);
const PLACEHOLDER = /\{(\w+)\}/g;

/** Whether the fixed wording is built in for a BCP 47 tag. For any other, a model can translate `ENGLISH_LABELS`. */
export function hasLabels(language: string): boolean {
  return builtIn(language) !== undefined;
}

/** The built-in wording; else the given translations, with English for each that is missing or unfit. */
export function labelsFor({ language, labels = {} }: { language: string; labels?: Record<string, string> }): Labels {
  const translated = Object.entries(ENGLISH_LABELS).map(([key, english]) => {
    const translation = collapseSpaces(labels[key] ?? "").trim();
    return [key, isFit(translation, english) ? translation : english];
  });
  return builtIn(language) ?? Object.fromEntries(translated);
}

/** Whether a heading is, in a built-in language, that of a part which follows the findings. */
export function isFixedHeading(heading: string): boolean {
  return [...BUILT_IN.values()].some(({ doubts, conflicts, gaps, comparison, references }) =>
    [doubts, conflicts, gaps, comparison, references].includes(heading),
  );
}

export function isRightToLeft(language: string): boolean {
  return /^(?:ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/i.test(language);
}

export function fill(label: string, values: Record<string, string | number>): string {
  return label.replace(PLACEHOLDER, (placeholder, name: string) => String(values[name] ?? placeholder));
}

function builtIn(language: string): Labels | undefined {
  // The Chinese wording is in simplified characters.
  if (/^zh[-_](?:hant|tw|hk|mo)\b/i.test(language)) return undefined;
  return BUILT_IN.get(language.toLowerCase().split(/[-_]/)[0] ?? "");
}

function isFit(translation: string, english: string): boolean {
  const placeholders = (label: string): string => String(label.match(PLACEHOLDER)?.sort());
  if (!translation || translation.length > english.length * 3 + 20) return false;
  return placeholders(translation) === placeholders(english) && !/[<>[\]]|:\/\/|www\./.test(translation);
}
