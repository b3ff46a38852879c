const FUNCTION_WORDS = {
  en: `a about above after again all also am an and any are as at be because been before being below between both but by
    can could did do does doing during each few for from further had has have having he her here hers him his how i if
    in into is it its itself just may me might more most must my no nor not of off on once only or other our out over
    own s same shall she should so some such t than that the their them then there these they this those through to too
    under until up upon us very was we were what when where whether which while who whom whose why will with would you
    your`,
  de: `aber als auch auf aus bei bis das dass dem den der des die durch ein eine einem einen einer eines es für ich im
    in ist kann man mit nach nicht oder sich sie sind über und vom von warum was welche welcher wenn wer werden wie wird
    wurde zu zum zur`,
  fr: `au aux avec ce ces comment dans de des du elle en est et être il je la le les leur mais ne ont ou par pas plus
    pour pourquoi qu que quel quelle quelles quels qui se sont sur un une été`,
  es: `al como con cuál cuáles cómo de del el en es esta este fue la las lo los más para pero por qué que se son su sus
    un una y`,
  pt: "ao as com como da das de do dos em foi mais na no não o os para por qual quais que se seu sua são um uma é",
  it: "anche che come con cosa dei del della delle di e gli il in la le nel non per perché più quale si sono un una è",
  nl: "aan als bij dat de deze die dit een en het hoe in is met naar niet om ook op te van voor waarom wat wordt zijn",
  vi: "bị các cho có của gì khi không là một nào này những nhân sao thế trong tại và về với được để đã ở",
  ru: "а в для до же и из или к как какие какой на не но о от по почему при с так у что это",
};

const WORD_SETS = Object.entries(FUNCTION_WORDS).map(([language, list]) => ({
  language,
  words: new Set(list.split(/\s+/)),
}));

// Other languages lend only words that are not English content words ("die", "man", "plus", "son" …).
const ENGLISH_TOO = new Set([
  "die",
  "man",
  "plus",
  "son",
  "par",
  "con",
  "van",
  "den",
  "met",
  "pour",
  "os",
  "com",
  "dos",
]);

/** Words too common to help a search. */
export const STOP_WORDS: ReadonlySet<string> = new Set(
  WORD_SETS.flatMap(({ words }) => [...words]).filter((word) => !ENGLISH_TOO.has(word)),
);

const SCRIPTS: [language: string, letters: RegExp][] = [
  ["ko", /\p{Script=Hangul}/gu],
  ["zh", /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu],
  ["ru", /\p{Script=Cyrillic}/gu],
  ["ar", /\p{Script=Arabic}/gu],
  ["he", /\p{Script=Hebrew}/gu],
  ["el", /\p{Script=Greek}/gu],
  ["hi", /\p{Script=Devanagari}/gu],
  ["th", /\p{Script=Thai}/gu],
];

/** A good guess at a text's language from its script and function words, or undefined when it shows too little. */
export function guessLanguage(text: string): string | undefined {
  const sample = text.slice(0, 4000).normalize("NFC").toLowerCase();
  const letters = sample.match(/\p{L}/gu)?.length ?? 0;
  const script = SCRIPTS.find(([, pattern]) => (sample.match(pattern)?.length ?? 0) > letters * 0.2)?.[0];
  if (script === "zh" && /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(sample)) return "ja";
  if (script) return script;

  const words = sample.match(/\p{L}+/gu) ?? [];
  const [best, next] = WORD_SETS.map(({ language, words: known }) => ({
    language,
    count: words.filter((word) => known.has(word)).length,
  })).sort((a, b) => b.count - a.count);
  if (!best || best.count === (next?.count ?? 0)) return undefined;
  // One foreign function word is usually part of a name, as in "Rio de Janeiro".
  return best.language === "en" || best.count > 1 ? best.language : undefined;
}
