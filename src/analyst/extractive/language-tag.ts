const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

/** The BCP 47 tag for a tag, or for a language's name in English or in itself: "German" and "Deutsch" give "de". */
export function languageTag(chosen: string): string | undefined {
  const wanted = chosen.trim().toLowerCase();
  const nameOf = (tag: string, locale: string): string | undefined =>
    new Intl.DisplayNames(locale, { type: "language", fallback: "none" }).of(tag)?.toLowerCase();
  if (/^[a-z]{2}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?$/.test(wanted)) {
    return Intl.getCanonicalLocales(wanted.replaceAll("_", "-"))[0];
  }
  const codes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  const known = Intl.DisplayNames.supportedLocalesOf([...codes, "zh-Hans", "zh-Hant", "pt-BR"]);
  return known.find((tag) => nameOf(tag, "en") === wanted || nameOf(tag, tag) === wanted);
}
