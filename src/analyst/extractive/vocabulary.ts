// What the rules know of language. With no corpus to count, word lists stand in for word frequencies.
import { terms } from "../../text/terms.js";

/** Words that make a sentence a question and say nothing of its subject. */
const ASKING = `many much please tell explain describe overview summarize summarise versus vs compare compared
  comparison difference differences differ exactly actually really someone something anyone
  wo wann wieso weshalb welches welchen wozu gibt mein meine meinen meinem mir unterschied zwischen bitte`;

/** Words that an answer may well do without. */
const LIGHT = `use get set make take give go put let need want know find see show work happen mean call name kind type
  sort way thing part one person people place area located situated common well best good better possible able
  also include contain based come become became known held like new value instead right correct properly
  support follow cause occur number verwende verwenden nutze benutze stelle einstellen finde mache funktioniert
  richte einrichten alle 设置 配置 使用 查看 設定 確認`;

/** Each line holds words that can stand for one another, the most usual first. */
const SYNONYMS = `
  disable deactivate
  enable activate
  configure set specify
  delete remove drop
  change modify alter
  create build define
  cancel abort
  fail error failure
  fast speed quick faster performance efficient
  maximum max limit unlimited
  minimum min
  limitation drawback disadvantage downside caveat restriction cons
  advantage benefit pros
  cost price
  begin start began
  big large size bulk
  long length
  tall height
  wide width
  deep depth
  need require necessary
  born birth birthplace
  died death die
  married spouse wife husband
  son daughter child children
  founded founder established formed
  written author wrote writer
  directed director
  produced producer
  singer performer sang performed recorded
  starring actor actress played
  film movie
  president leader minister governor ruler
  population inhabitants
  user account role
  修改 更改 改变
  升级 更新
  删除 移除`;

/** Their stems are those of everyday words: "limiting" names no limitation. */
const ASPECTS = [
  /\b(?:advantages?|benefits?|pros|use.cases)\b/i,
  /\b(?:limitations?|drawbacks?|disadvantages?|downsides?|caveats?|restrictions?|cons)\b/i,
];

/** If a text speaks of the good or the bad side of something, the words by which others would. */
export function aspectOf(text: string): RegExp | undefined {
  return ASPECTS.find((aspect) => aspect.test(text));
}

/** Question words and particles of scripts written without spaces. */
export const UNSPACED_FILLER =
  /为什么|為什麼|是什么|是什麼|什么是|什麼是|有什么|什么|什麼|怎么样|怎么|怎麼|怎样|如何|哪些|哪个|哪里|多少|请问|是否|可以|应该|区别|之间|方法|教えて|違い|[的了吗嗎呢和与與在我是何]|\p{Script=Hiragana}+/gu;

export interface Vocabulary {
  asking: ReadonlySet<string>;
  light: ReadonlySet<string>;
  /** For a term, the words that can stand for it. */
  synonyms: ReadonlyMap<string, string[]>;
}

let built: Vocabulary | undefined;

export function vocabulary(): Vocabulary {
  built ??= {
    asking: new Set(ASKING.split(/\s+/)),
    light: new Set(terms(LIGHT)),
    synonyms: new Map(SYNONYMS.trim().split("\n").flatMap(synonymEntries)),
  };
  return built;
}

function synonymEntries(line: string): [string, string[]][] {
  const words = line.trim().split(" ");
  return terms(line).map((term) => [term, words.filter((word) => terms(word)[0] !== term)]);
}

/** Spoken phrases put as manuals put them. */
export function inManualWords(question: string): string {
  return question
    .replace(/\b(?:turn|switch) off\b/gi, "disable")
    .replace(/\b(?:turn|switch) on\b/gi, "enable")
    .replace(/\b(?:turn|switch) ((?:\S+ ){1,4})off\b/gi, "disable $1")
    .replace(/\bget rid of\b/gi, "remove")
    .replace(/^(how do(?:es)? (?!(?:I|we|you) ).{1,40}) (?:treat|handle|deal with)\b/i, "$1")
    .replace(/\bback up\b/gi, "backup");
}
