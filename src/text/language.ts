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

interface Profile {
  language: string;
  words: ReadonlySet<string>;
  /** Letters that point to it. */
  own?: RegExp;
  /** Letters of its script that it never uses. */
  foreign?: RegExp;
}

function profile(language: string, words: string, own?: RegExp, foreign?: RegExp): Profile {
  return { language, words: new Set(words.split(/\s+/)), own, foreign };
}

// These lists only tell languages apart, so they leave out what English also spells that way.
const LATIN: Profile[] = [
  ...WORD_SETS.filter(({ language }) => language !== "ru"),
  profile("sv", "att av den det ett från för har hur inte kan med och om på som till vad varför vilka vilken är en de"),
  profile("da", "af den det en er et fra har hvad hvilke hvordan hvorfor ikke kan med og om på som til de blev"),
  profile("nb", "av den det en er et fra har hva hvilke hvordan hvorfor ikke kan med og om på som til de ble å"),
  profile("pl", "co czy czym dla dlaczego jak jaka jaki jakie jest lub ma na nie od oraz po przez się są w z za że"),
  profile("cs", "co jak jaká jaké jaký je jsou k kde na nebo není od po pro proč při se v z za ze že"),
  profile("sk", "aká aké ako aký alebo je k kde na nie od po pre prečo pri sa sú v z za zo čo že"),
  profile("ro", "care ce cu cum din este la nu pe pentru sau se sunt să un în şi și"),
  profile("hu", "az egy hogy hogyan meg mi miért milyen mit nem vagy és"),
  profile("fi", "ei että ja jos kuinka mikä miksi miten mitkä mitä ole ovat tai"),
  profile("tr", "bir bu değil hangi ile için kaç mi mı nasıl ne neden nedir nelerdir ve veya"),
  profile("id", "adalah apa atau bagaimana berapa dalam dan dari dengan di ini ke mengapa pada tidak untuk yang"),
  profile("ca", "al amb aquest com del dels el els en es la les per perquè que quin quina què són un una és"),
];

const CYRILLIC = [
  profile(
    "ru",
    `в где для до если же и из или к как какая какие каким какое какой когда кто ли между на не нет но о об от по
    почему при с сколько такое у чем что это`,
    /[ыэё]|ь[еяю]|(?:ии|[аеи]ть|тся|ость|ой|ую|ая|ое|ого|ием|иями|ов|ет)$/,
    /[ђ-џґ-ӿ]|ъ(?![еёюя])/,
  ),
  profile(
    "uk",
    "або в від для до з за на не по при скільки та таке у це чи чому що як яка яке який",
    /[іїєґ]|(?:ння|ого|ться|ють|[аиу]ти)$/,
    /[ыэёъђ-ѕј-џғ-ӿ]/,
  ),
  profile("be", "ад або гэта да для з за на не па пры у ці чаму што як які", /[ўіыэё]/, /[ищъїєђ-ѕј-ќџґ-ӿ]/),
  profile(
    "bg",
    "в да до е за защо и или как каква какви какво кои колко на не от по при с са се това че",
    /ъ(?![еёюя])|(?:ите|ята|ето)$/,
    /[ыэё-ӿ]|ь(?!о)/,
  ),
  profile("sr", "да до за зашто и из или како који колико на не од по са се су у шта", /[ђћјљњџ]/, /[йщ-яёѓ-їќўґ-ӿ]/),
  profile("mk", "во да до е за зошто и или како кои колку на не од по се со што", /[ѓќѕјљњџ]/, /[йщ-яёђєіїћўґ-ӿ]/),
  profile("kk", "бойынша және мен неге немесе туралы", /[әғқңұһі]/, /[ђ-ѕї-џґӣӯҳҷ]/),
];

const ARABIC = [
  profile(
    "ar",
    "أن أو إلى التي الذي على عن في كيف لا لماذا ما ماذا من هذا هل هو هي",
    /[ةىأإ]|^ال../,
    /[پچژگٹڈڑںےھہڭۆۇۈۋېە]/,
  ),
  profile(
    "fa",
    "از است این با برای به در را شده که كه می های چرا چه چگونه چیست چيست یک",
    /[پچژگکی]/,
    /[ةٹڈڑںےھہټډړږښګڼڕڵێۆەې]/,
  ),
  profile("ur", "اور سے میں پر کا کو کی کیا کیوں کے ہے ہیں", /[ٹڈڑںےھہ]/, /[ةهټډړږښګڼڕڵێۆەې]/),
];

const DEVANAGARI = [
  profile("hi", "और का की के कैसे को क्या क्यों नहीं पर में लिए से है हैं"),
  profile("mr", "आणि आहे आहेत कसे काय किंवा नाही मध्ये साठी", /ळ|च्या$/),
  profile("ne", "किन कसरी छ छन् छैन र लागि हुन्छ हो", /हरू/),
];

/** A script stands for one language, or for several that their letters and words tell apart. */
const SCRIPTS: [letters: RegExp, languages: string | Profile[]][] = [
  [/\p{Script=Hangul}/gu, "ko"],
  [/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu, "zh"],
  [/\p{Script=Cyrillic}/gu, CYRILLIC],
  [/\p{Script=Arabic}/gu, ARABIC],
  [/\p{Script=Hebrew}/gu, "he"],
  [/\p{Script=Greek}/gu, "el"],
  [/\p{Script=Devanagari}/gu, DEVANAGARI],
  [/\p{Script=Thai}/gu, "th"],
  [/\p{Script=Bengali}/gu, "bn"],
  [/\p{Script=Tamil}/gu, "ta"],
  [/\p{Script=Georgian}/gu, "ka"],
  [/\p{Script=Armenian}/gu, "hy"],
];

/** A letter that a language never uses outweighs several words that it shares with its neighbours. */
const FOREIGN_WEIGHT = 3;

/** A good guess at a text's language from its script and function words, or undefined when it shows too little. */
export function guessLanguage(text: string): string | undefined {
  const sample = text.slice(0, 4000).normalize("NFC").toLowerCase();
  const letters = sample.match(/\p{L}/gu)?.length ?? 0;
  const [, languages = LATIN] = SCRIPTS.find(([script]) => (sample.match(script)?.length ?? 0) > letters * 0.2) ?? [];
  if (languages === "zh" && /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(sample)) return "ja";
  if (typeof languages === "string") return languages;

  const words = sample.match(/[\p{L}\p{M}]+/gu) ?? [];
  const [best, next] = languages
    .map((candidate) => ({ language: candidate.language, score: scoreOf(words, candidate) }))
    .sort((a, b) => b.score - a.score);
  if (!best || best.score <= Math.max(0, next?.score ?? 0)) return undefined;
  if (languages !== LATIN) return best.language;
  if (best.language === "en") return isEnglishByChance(words, text) ? undefined : "en";
  // One foreign function word is usually part of a name, as in "Rio de Janeiro".
  return best.score > 1 ? best.language : undefined;
}

function scoreOf(words: string[], { words: known, own, foreign }: Profile): number {
  let score = 0;
  for (const word of words) {
    if (foreign?.test(word)) score -= FOREIGN_WEIGHT;
    else if (known.has(word) || own?.test(word)) score++;
  }
  return score;
}

/** Many languages have an "a", an "i" or a "to". In English, an accent is nearly always in a name. */
function isEnglishByChance(words: string[], text: string): boolean {
  if (words.some((word) => word.length > 2 && WORD_SETS[0]?.words.has(word))) return false;
  return /(?<!\p{L})(?=\p{Ll})[a-z]*(?![a-z])\p{Script=Latin}/u.test(text.slice(0, 4000));
}
