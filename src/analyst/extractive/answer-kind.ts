/** The sort of answer that a question calls for. */
export type AnswerKind =
  | "default"
  | "amount"
  | "date"
  | "steps"
  | "purpose"
  | "choices"
  | "reason"
  | "contrast"
  | "workings"
  | "definition"
  | "other";

interface Signs {
  kind: AnswerKind;
  asks: RegExp;
  answers: RegExp;
}

const DEFINES =
  /\b(?:(?:is|are|was) (?:an?|the|one)|refers to|means|stands for|provides?|specifies|represents|consists of|ist (?:eine?|der|die|das)|sind)\b|是|とは|は、/;

/** The first whose `asks` fits the question decides. */
const SIGNS: Signs[] = [
  {
    kind: "contrast",
    asks: /\b(?:differences?|differs?|vs|versus|compared?|comparison|unterschied)\b|区别|區別|違い/i,
    answers:
      /\b(?:differen\w+|differs?|whereas|while|unlike|than|faster|slower|instead|rather|während|unterschied\w*)\b|而|区别|差别|不同|比|一方|違い|より/i,
  },
  {
    kind: "purpose",
    asks: /^when (?:should (?:I|we|you)|to|do (?:I|we|you)) use\b|^what (?:is|are) .{1,60} (?:used|good) for\b/i,
    answers:
      /\b(?:useful|designed|intended|suit(?:ed|able)|recommended|appropriate|best|ideal|used) (?:for|when|if|to|in)\b/i,
  },
  {
    kind: "steps",
    asks: /\bhow (?:to|(?:do|can|should|would|could|does) (?:I|we|you|one))\b|\bway to\b|\bwie\b.{1,30}\b(?:ich|man)\b|如何|怎么|怎麼|怎样|方法|には|どうやって|どのように/i,
    answers:
      /^(?:To|Use|Set|Run|Pass|Call|Add|Create)\b|\b(?:you (?:can|must|need|should)|use the|can be (?:\w+ed|set|done)|allows?|by (?:using|setting|calling|running)|können|verwenden|wird verwendet|um)\b|可以|使用|通过|命令|できます|ことで|には、/,
  },
  {
    kind: "default",
    asks: /\bdefaults?\b|\bstandard(?:wert|mäßig)|默认|預設|デフォルト/i,
    answers: /\bdefault(?:s to|:| \w{0,12} ?is)|\bby default\b|\(the default\)|\bstandard|默认|預設|デフォルト/i,
  },
  {
    kind: "amount",
    asks: /\bhow (?:many|much|long|old|big|large|far|tall|high|often)\b|\b(?:population|size|number) of\b|\bwie ?viele?\b|多少|いくつ/i,
    answers: /\d|\b(?:two|three|four|five|six|seven|eight|nine|ten|twelve|hundred|thousand|million)\b/i,
  },
  {
    kind: "reason",
    asks: /\b(?:why|what causes|warum|wieso|weshalb)\b|为什么|為什麼|なぜ/i,
    answers:
      /\b(?:because|reasons?|due to|caused?|so that|in order to|since|therefore|to (?:avoid|prevent)|weil)\b|因为|由于|ため/i,
  },
  {
    kind: "date",
    asks: /^(?:when|wann) (?!should|to|do I)|\bwhen\W*$|\b(?:what|which) (?:year|date|century|decade)\b|什么时候|いつ/i,
    answers: /\b(?:1\d|20)\d\ds?\b|\bcentury\b/,
  },
  {
    kind: "workings",
    asks: /^how do(?:es)? .{1,60} work|^wie funktioniert|原理|仕組み/i,
    answers: /\b(?:works? by|is (?:implemented|maintained|achieved|done)|by \w+ing|internally|mechanism|this means)\b/i,
  },
  {
    kind: "choices",
    asks: /^(?:which|what) (?:\w+ ){0,2}\w+s (?:(?:does|do) .{1,40} (?:support|offer|provide|have)|are (?:there|supported|available)|exist)\b/i,
    answers: /\b(?:two|three|four|five|six|several|following) (?:\S+ ){0,3}\w+s\b|, [^,]{1,30}, (?:and|or) /,
  },
  {
    kind: "definition",
    asks: /^(?:(?:what|who) (?:is|are|was)|was (?:ist|sind)) (?:an? |the |eine? )?(?:[^\s?]+ ?){1,3}\??$|^what does .{1,40} (?:mean|do)\??$|是什么|什么是|とは/i,
    answers: DEFINES,
  },
];

export function kindOf(question: string): AnswerKind {
  return SIGNS.find(({ asks }) => asks.test(question))?.kind ?? "other";
}

/** Whether a sentence has the shape of such an answer: a number for "how many", a cause for "why". */
export function looksLike(kind: AnswerKind, sentence: string): boolean {
  return countSigns(kind, sentence) > 0;
}

export function countSigns(kind: AnswerKind, sentence: string): number {
  const signs = SIGNS.find((entry) => entry.kind === kind);
  return signs ? sentence.split(signs.answers).length - 1 : 0;
}

/** The words before "is a", "means" and the like; empty when the sentence defines nothing. */
export function subjectDefinedBy(sentence: string): string {
  return sentence.slice(0, DEFINES.exec(sentence)?.index ?? 0);
}
