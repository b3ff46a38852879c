const EVIDENCE =
  "(?:(?:the|these|those|our|both) )?(?:(?:available|provided|cited|gathered|reviewed|collected) )?" +
  "(?:sources?|evidence|notes|excerpts|passages)(?: (?:read|found|reviewed|consulted|provided|gathered|here))?";
const TELLING =
  "(?:say|state|mention|address|cover|give|provide|report|specify|explain|discuss|describe|answer|settle|" +
  "compare|quantify|confirm|indicate|offer|include|agree)";

// A remark must be the whole sentence: one that merely mentions the sources on its way to a fact is still a claim.
const REMARKS = [
  `${EVIDENCE} (?:do|does|did)(?: not|n['’]t) (?:\\w+ly )?${TELLING}`,
  `${EVIDENCE} (?:(?:says?|gives?|offers?|provides?) (?:no|nothing|little)|leaves? (?:open|unclear))\\b`,
  `${EVIDENCE} (?:on this |here )?(?:is|are|remains?) (?:silent|thin|limited|mixed|sparse|unclear|inconclusive)`,
  `${EVIDENCE} (?:disagree|differ|conflict)s?(?: (?:on|about|over|here)\\b[^:;\\d]*)?\\.?$`,
  `(?:none|neither) of ${EVIDENCE}|(?:no|neither) source (?:\\w+ ){0,2}${TELLING}`,
  "no (?:information|data|details?|figures?|sources?) [^.]{0,120}(?:was|were|could be) (?:found|provided|given)",
  "(?:it|this) (?:is|remains) (?:unclear|uncertain|unknown|not clear) (?:whether|how|why|if|what|which|when|from the)",
  "(?:this|that|these) (?:\\w+ ){0,2}(?:rests?|relies|rely|comes?|is based|are based) (?:on|from) (?:only )?(?:one|a single) source",
  "only (?:one|a single) source (?:\\w+ ){1,2}(?:this|it)\\b",
  "this (?:report|section) (?:covers|describes|compares|summari[sz]es|looks at|does not|could not)",
  "the (?:table|list) below (?:shows|compares|lists|summari[sz]es)|(?:further|more) research is needed",
  "die quellen (?:\\S+ ){1,10}?(?:nicht|nichts|keine)|keine (?:der )?quellen? ",
  "les sources (?:consultées )?n(?:e |['’])|aucune (?:des )?sources? ",
  "las fuentes (?:consultadas )?no |ninguna (?:de las )?fuentes? ",
  "(?:các )?nguồn (?:tài liệu |tin )?(?:không|chưa) |không (?:có )?nguồn nào",
  "(?:现有|这些|所有)?(?:来源|资料)中?[均都并]?(?:未|没有)",
  "(?:いずれの|どの)?(?:情報源|出典|資料)(?:には|では|からは|にも).{0,80}(?:ない|ません)。?$",
];
const REMARK = new RegExp(`^(?:(?:however|but|overall|also),? )?(?:${REMARKS.join("|")})`, "i");
const GOES_ON = /[;:]|, (?:but|yet|though|although|and) /;

/** Whether a sentence speaks of the evidence or of the report itself, which no source could support. */
export function isRemark(sentence: string): boolean {
  return REMARK.test(sentence) && !GOES_ON.test(sentence);
}
