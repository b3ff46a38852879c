// "Who created X?" is answered by a name, and seldom with the verb that the question uses.

const MAKING = "created developed written wrote invented designed founded authored built made started";
const VERB = `(?:${MAKING.replaceAll(" ", "|")})`;
const ASKS_MAKER = new RegExp(String.raw`^who (?:first |originally )?(${VERB}) (?:the )?(.{1,80}?)\??$`, "i");
const NAME = String.raw`\p{Lu}\p{Ll}+`;
const CREDITS = new RegExp(
  String.raw`\b(?:${VERB}|led) (?:[^.]{0,40} )?(?:by|at) (?:the )?\p{Lu}|${NAME} ${NAME},? (?:\w+ )?${VERB}\b|\b(?:[Aa]uthor|[Cc]reator|[Ff]ounder|[Ii]nventor)s?(?::|,| is| was| are| were)? ${NAME}`,
  "u",
);

export const MAKING_WORDS = `${MAKING} led creator inventor founder`;

/** The verb and the thing made, if the question asks who made something. */
export function makerAskedFor(question: string): { verb: string; thing: string } | undefined {
  const [, verb, thing] = ASKS_MAKER.exec(question) ?? [];
  return verb && thing ? { verb, thing } : undefined;
}

/** Whether a sentence says who made something. */
export function creditsMaker(sentence: string): boolean {
  return CREDITS.test(sentence);
}
