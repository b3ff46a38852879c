import { guessLanguage } from "../../text/language.js";
import { coverage, terms } from "../../text/terms.js";

/** The BCP 47 tag to search in: the one given, as a tag or a name, else the query's own where it shows. */
export function languageOf(query: string, question: string, given?: string): string | undefined {
  // Bare keywords show no language, but those taken from the question share its.
  const isFromQuestion = (): boolean => coverage(terms(query), new Set(terms(question))) > 0.5;
  return (given && tagOf(given)) || guessLanguage(query) || (isFromQuestion() ? guessLanguage(question) : undefined);
}

function tagOf(language: string): string | undefined {
  const [, code, variant] = /^([a-z]{2})(?:[-_]([a-z]{2}|[a-z]{4}))?$/i.exec(language) ?? [];
  if (code) return Intl.getCanonicalLocales(variant ? `${code}-${variant}` : code)[0];

  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const pairs = letters.flatMap((first) => letters.map((second) => first + second));
  const words = new Set(language.toLowerCase().split(/[\s(),]+/)).add(language.toLowerCase());
  const english = new Intl.DisplayNames("en", { type: "language" });
  const isNamed = (names: Intl.DisplayNames, tag: string): boolean => words.has(names.of(tag)?.toLowerCase() ?? "");
  const tags = Intl.DisplayNames.supportedLocalesOf(pairs);
  return (
    tags.find((tag) => isNamed(english, tag)) ??
    tags.find((tag) => isNamed(new Intl.DisplayNames(tag, { type: "language" }), tag))
  );
}
