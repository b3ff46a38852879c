import { decodeHTMLStrict } from "entities/decode";
import { oneLine } from "../../text/format.js";
import { markScript, spellScripts } from "../../text/inline.js";

const ACCENTS = new Map(
  Object.entries({
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    "=": "\u0304",
    u: "\u0306",
    ".": "\u0307",
    '"': "\u0308",
    r: "\u030A",
    H: "\u030B",
    v: "\u030C",
    d: "\u0323",
    c: "\u0327",
    k: "\u0328",
  }),
);
/** The commands whose names are not also those of HTML's entities, as \mu and \times are. */
const SIGNS = new Map(
  Object.entries({
    ss: "ß",
    o: "ø",
    O: "Ø",
    l: "ł",
    L: "Ł",
    aa: "å",
    AA: "Å",
    ae: "æ",
    AE: "Æ",
    oe: "œ",
    OE: "Œ",
    i: "i",
    j: "j",
    circ: "°",
    degree: "°",
    infty: "∞",
    cdot: "·",
    neq: "≠",
    sim: "~",
    to: "→",
    ldots: "…",
    dots: "…",
    endash: "–",
    emdash: "—",
    less: "<",
    greater: ">",
    pounds: "£",
    TeX: "TeX",
    LaTeX: "LaTeX",
  }),
);
const STYLE =
  /^(?:text(?:it|bf|sc|rm|tt|sf|sl|normal)?|math[a-z]{2,3}|emph|em|it|bf|sc|rm|tt|mbox|url|ensuremath|relax|protect)$/;
const ARGUMENT = String.raw`\{((?:[^{}]|\{[^{}]{0,100}\}){0,100})\}`;
const IN_MATHS = new RegExp(String.raw`([_^])(?:${ARGUMENT}|(\\[a-z]+|\w))`, "gi");
const IN_TEXT = new RegExp(String.raw`\\text(super|sub)script ?${ARGUMENT}`, "g");
const ACCENTED = /\\(?:([`'^~=."]) ?|([uvHrdck])(?: |(?=\{)))(?:\{\\?([a-z])\}|\\?([a-z]))/gi;

/** A line of TeX as it would be printed. A command that is not known stays as written. */
export function texText(tex: string): string {
  const marked = tex
    .replace(/(?<!\\)\$([^$]{1,500})\$/g, (_, maths: string) =>
      `{${maths}}`.replace(IN_MATHS, (_all, sign: string, group?: string, one?: string) =>
        markScript(signsOf(group ?? one ?? ""), sign === "^" ? "sup" : "sub"),
      ),
    )
    .replace(IN_TEXT, (_, kind: string, text: string) => markScript(signsOf(text), kind === "sub" ? "sub" : "sup"));
  return oneLine(spellScripts(signsOf(marked)).replaceAll("---", "—").replaceAll("--", "–"));
}

function signsOf(tex: string): string {
  return tex
    .replace(ACCENTED, (written, sign?: string, name?: string, braced?: string, bare?: string) => {
      const accent = ACCENTS.get(sign ?? name ?? "");
      return accent ? `${braced ?? bare}${accent}`.normalize("NFC") : written;
    })
    .replace(/\\frac\{([^{}]{1,50})\}\{([^{}]{1,50})\}/g, " ($1)/($2)")
    .replace(/\\([a-z]+) ?|\\(.)|[{}~]/gi, (written, command?: string, escaped?: string) => {
      if (escaped) return /[,;: \\]/.test(escaped) ? " " : escaped.replace(/[-/!]/, "");
      if (!command) return written === "~" ? " " : "";
      if (STYLE.test(command)) return "";
      const name = command.replace(/^text/, "");
      const entity = decodeHTMLStrict(`&${name};`);
      return SIGNS.get(name) ?? (entity === `&${name};` ? `\\${command} ` : entity);
    });
}
