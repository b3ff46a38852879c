import { guessLanguage } from "../../text/language.js";
import { coverage, terms } from "../../text/terms.js";
import type { SearchQuery } from "./provider.js";

const SHARED_SCRIPTS = [/\p{Script=Cyrillic}/u, /\p{Script=Arabic}/u, /\p{Script=Devanagari}/u, /\p{Script=Han}/u];

/** The languages of a search. The one given, as a tag or a name, is the run's: a single query may be in another. */
export function languagesOf(
  query: string,
  question: string,
  given?: string,
): Pick<SearchQuery, "language" | "writtenIn"> {
  const wanted = given ? tagOf(given) : undefined;
  const asked = guessLanguage(question);
  // Bare keywords show no language, but those taken from the question share its.
  const isFromQuestion = coverage(terms(query), new Set(terms(question))) > 0.5;
  const own = guessLanguage(query);
  // The question is the longer sample, so it decides between languages that share a script.
  const sharesScript = SHARED_SCRIPTS.some((script) => script.test(query) && script.test(question));
  const guess = sharesScript && asked !== "en" ? (asked ?? own) : (own ?? (isFromQuestion ? asked : undefined));
  // Only English overrules what was given: on a few keywords, other guesses mistake a language for its neighbour.
  const writtenIn = guess === "en" ? guess : (wanted ?? guess);
  // An English query for a question in another language is after English pages.
  return { language: asked === "en" ? (wanted ?? writtenIn) : writtenIn, writtenIn };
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
