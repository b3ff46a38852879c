// Words that turn or weaken what a sentence says, in the languages that the rules know.

function anyOf(spaced: string, unspaced: string): RegExp {
  const words = spaced.trim().split(/\s+/).join("|").replaceAll("_", " ");
  return new RegExp(
    String.raw`(?<![\p{Script=Latin}\p{Script=Cyrillic}_-])(?:${words})(?![\p{L}_-])|${unspaced}`,
    "giu",
  );
}

export const NEGATION = anyOf(
  String.raw`(?<!or_)not(?!_only|_just|_until) no(?!\.?_?\d|_(?:more|less|fewer|later)_than|_doubt) never neither nor none nobody nothing
  cannot [a-z]{2,6}n['’]t without unable fail(?:s|ed)?_to no_longer
  nicht(?!_nur) kein(?:e[mnrs]?)? nie niemals ohne weder pas jamais aucune? nunca ningun[ao]? não niet geen не нет không`,
  "\\bnon-|不(?![仅僅但过過同少断斷久])|[没沒]有?|并非|並非|未(?![来來満])|无法|無法|ない|なかった|ません|않|없",
);

/** Names a statement that is untrue. */
export const UNTRUTH = anyOf(
  `myths? misconceptions? fallac(?:y|ies) hoax(?:es)? [dm]isinformation falsehoods? fiction(?=\\W*$)
  mythos mythen irrtum irrtümer mythes? mitos? мифы?`,
  "谣言|误区|迷信|デマ",
);

/** Calls a statement untrue. */
export const UNTRUE = anyOf(
  `(?:not|\\w+n['’]t)_(?:\\w+ly_)?(?:true|correct|accurate|the_case) false untrue wrong incorrect mistaken baseless unfounded
  debunked refuted disprove[dn] discredited falsch stimmt_nicht faux falso`,
  "错误的|不正确|誤り",
);

/** Says that what stands near it is untrue. */
export const DENIAL = anyOf(
  `false(?:ly)? myths? untrue misconceptions? hoax den(?:y|ies|ied) debunked refuted? disproved? disproven wrongly
  mistakenly incorrectly falsch mythos irrtum bestreitet`,
  "谣言|否认|誤り|デマ",
);

/** Labels the answer to a myth. */
export const AFFIRMATION = anyOf("facts? reality truth true fakt(?:en)? réalité realidad", "事实|真相|事実");

export const STATEMENT = anyOf(
  "statements? claims? assertions? beliefs? ideas? assumptions? notions? rumou?rs? verdict rating aussagen? behauptung(?:en)?",
  "说法",
);

/** Says that what stands near it is uncertain or only someone's word. */
export const HEDGE = anyOf(
  String.raw`(?<!(?:in|of|on|since|until|\d)_)may(?!,?_\d) might could perhaps possibly probably (?:un)?likely alleged(?:ly)? reportedly supposedly
  rumou?r(?:s|ed)? unclear unproven doubt(?:s|ful)? whether claim(?:s|ed)?_that believed? believes suggests? speculated? rarely seldom hardly sometimes
  vielleicht möglicherweise angeblich vermutlich könnten? peut-être quizás`,
  "可能|或许|也许|据称|据说|かもしれ|らしい",
);

/** Makes what stands near it hold only in some cases. */
export const CONDITION = anyOf(
  `(?<!even_|as_)if unless except only_(?:when|in|for|on|with|after|at|under) provid(?:ed|ing)_that (?<=,_)provided
  [as][so]_long_as assuming falls(?=_(?:der|die|das|sie|es|man)) wenn sofern außer lorsque cuando`,
  "如果|除非|場合",
);

export const QUESTION = /[?？]$/;

export function holds(cue: RegExp, text: string): boolean {
  return text.search(cue) >= 0;
}
