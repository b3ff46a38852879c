const CONTROL = String.raw`\0-\x08\x0E-\x1F\x7F-\x84\x86-\x9F\uFFF9-\uFFFB`;
const INVISIBLE = new RegExp(String.raw`[${CONTROL}\p{Default_Ignorable_Code_Point}]+`, "gu");
const PLAIN_ASCII = /^[ -~\t\r\n]*$/;
const RARE_BREAK = /[\v\f\x85]/g;

const JOINING_SCRIPTS =
  "Arab Syrc Nkoo Mand Mong Adlm Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Tibt Mymr Khmr";
const JOINING_LETTER = JOINING_SCRIPTS.replace(/(\w+) ?/g, String.raw`\p{Script_Extensions=$1}`);

/** Where an invisible character is part of the spelling. Each allows so few that no message fits in them. */
const NEEDED = new RegExp(
  [
    String.raw`(?<=[${JOINING_LETTER}])[\u200C\u200D]`,
    String.raw`(?<=\p{Script=Mongolian})[\u180B-\u180F]`,
    String.raw`(?<=\p{Script=Han})[\uFE00-\uFE02\u{E0100}-\u{E011F}]`,
    // The flags of England, Scotland and Wales: "gb", three letters and an end mark.
    String.raw`(?<=\u{1F3F4})\u{E0067}\u{E0062}[\u{E0061}-\u{E007A}]{3}\u{E007F}`,
    String.raw`(?<=\p{Extended_Pictographic}|\p{Emoji_Modifier})\uFE0F?\u200D(?=\p{Extended_Pictographic})`,
    String.raw`(?<=\p{Extended_Pictographic})[\uFE0E\uFE0F]`,
    String.raw`(?<=[\d#*])\uFE0F(?=\u20E3)`,
  ].join("|"),
  "uy",
);

/**
 * Removes what a reader cannot see but a model or terminal would act on: controls, zero-width and
 * direction-changing characters, and tag characters. Joiners stay where a script or an emoji needs them.
 */
export function removeInvisible(text: string): string {
  if (PLAIN_ASCII.test(text)) return text;
  return text.replace(RARE_BREAK, " ").replace(INVISIBLE, (_, offset: number) => {
    NEEDED.lastIndex = offset;
    return NEEDED.exec(text)?.[0] ?? "";
  });
}
