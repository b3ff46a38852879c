/** Not every database's text holds a NUL or half of a surrogate pair, so they are spelt out after a noncharacter. */
const UNSTORABLE = /[\0\p{Surrogate}\uffff]/gu;
const SPELT_OUT = /\uffff([\da-f]{4})/g;

export function spellOut(text: string): string {
  return text.replace(UNSTORABLE, (unit) => `\uffff${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function restore(text: string): string {
  return text.replace(SPELT_OUT, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
