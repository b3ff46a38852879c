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

/** Says that what stands near it is untrue. */
export const DENIAL = anyOf(
  `false(?:ly)? myths? untrue misconceptions? hoax den(?:y|ies|ied) debunked refuted? disproved? disproven wrongly
  mistakenly incorrectly falsch mythos irrtum bestreitet`,
  "谣言|否认|誤り|デマ",
);

/** Says that what stands near it is uncertain or only someone's word. */
export const HEDGE = anyOf(
  String.raw`(?<!(?:in|of|on|since|until|\d)_)may(?!,?_\d) might could perhaps possibly probably (?:un)?likely alleged(?:ly)? reportedly supposedly
  rumou?r(?:s|ed)? unclear unproven doubt(?:s|ful)? whether claim(?:s|ed)?_that believed? believes suggests? speculated? rarely seldom hardly
  vielleicht möglicherweise angeblich vermutlich könnten? peut-être quizás`,
  "可能|或许|也许|据称|据说|かもしれ|らしい",
);

/** Makes what stands near it hold only in some cases. */
export const CONDITION = anyOf(
  "if unless except only_(?:when|in|for|on|with|after) provided_that assuming falls wenn sofern außer",
  "如果|除非|場合",
);

export const QUESTION = /[?？]$/;

export function holds(cue: RegExp, text: string): boolean {
  return text.search(cue) >= 0;
}
