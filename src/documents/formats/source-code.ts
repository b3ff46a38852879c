import { codeBlock, heading, joinBlocks } from "./escape.js";
import type { Content, Input } from "./reader.js";

const MODIFIERS = String.raw`(?:(?:export|default|declare|abstract|async|public|private|protected|internal|static|final|sealed|open|data|partial|override|unsafe|const|inline|suspend|local|pub(?:\(\w+\))?) )*`;
const KEYWORDS =
  "class|interface|enum|struct|trait|protocol|extension|namespace|module|mod|object|record|function|func|fun|fn|def|sub";
const BY_KEYWORD = new RegExp(
  String.raw`^${MODIFIERS}(?:${KEYWORDS})(?:\* ?| )(?:self\.)?([\p{L}_$][\p{L}\d_$.:]*?[?!]?)(?=$|[\s(<[{]|:(?![:\w]))(?![^(){}=]*;$)`,
  "u",
);
const NOT_A_NAME = String.raw`(?!(?:if|else|for|foreach|while|switch|catch|return|throw|new|do|try|using|lock|await|case|function|with|synchronized)\b)`;
/** In C and its kin a definition has no keyword: it is a type, a name and parameters, and no statement. */
const BY_SHAPE = new RegExp(
  String.raw`^${NOT_A_NAME}(?:[\w:<>,.[\]?*&]+ [*&]*){1,6}${NOT_A_NAME}(~?[\w:]+) ?\([^;=]*$`,
);
const METHOD = new RegExp(
  String.raw`^${MODIFIERS}(?:[gs]et )?${NOT_A_NAME}(#?[\w$]+)(?:<[^()]*>)?\([^()"']*\)(?:: [^=;]+)? \{$`,
);

/** For each family of languages, the endings of its files and the lines that open a definition. */
const LANGUAGES: [endings: RegExp, definitions: RegExp[]][] = [
  [
    /^[cm]?[jt]sx?$/,
    [
      BY_KEYWORD,
      METHOD,
      /^(?:export )?type (\w+).*=/,
      /^export const ([\w$]+)/,
      /^(?:const|let|var) ([\w$]+) = (?:async )?(?:function\b|(?:\([^()]*\)|\w+)[^=;()]*=>)/,
    ],
  ],
  [/^(?:[ch](?:pp|xx)?|cc|java|cs)$/, [BY_KEYWORD, BY_SHAPE]],
  [/^go$/, [/^func (?:\([^()]*\) )?(\w+)/, /^type (\w+)/]],
  [/^rs$/, [BY_KEYWORD, /^(impl\b[^{]*)/]],
  [/^r$/, [/^([\w.]+) ?(?:<-|=) ?function\b/]],
  [/^(?:ba|z)?sh$/, [BY_KEYWORD, /^([\w-]+) ?\(\)/]],
  [
    /^sql$/,
    [
      /^create (?:or replace |unique |materialized |temporary )*(?:table|view|function|procedure|index|trigger|type) (?:if not exists )?([\w."]+)/i,
    ],
  ],
];
/** Comments, decorators and attributes belong to the definition below them. */
const PREAMBLE = /^(?:#(?!include|!)|\/\/|\/?\*|--|@|\[\w)/;
const MAX_LINE = 300;

/** Source code in fences, under a heading for each definition, so that it has an outline. */
export function read({ text, name }: Input): Content {
  const ending = /\.(\w+)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? "";
  const patterns = LANGUAGES.find(([endings]) => endings.test(ending))?.[1] ?? [BY_KEYWORD];
  const lines = text.split("\n");
  const blocks: string[] = [];
  const fenced = (from: number, to?: number): string => {
    const code = lines.slice(from, to).join("\n").replace(/^\n+/, "").trimEnd();
    return code && codeBlock(code, ending);
  };

  let open: { indent: number; holdsDefinitions: boolean }[] = [];
  let start = 0;
  for (const [index, line] of withoutLongTexts(text).split("\n").entries()) {
    const code = line.slice(0, MAX_LINE).trim();
    if (!code || PREAMBLE.test(code) || /^[{)\]]|^\w+:$/.test(code)) continue;
    const indent = line.search(/\S/);
    open = open.filter((outer) => outer.indent < indent);
    // What a function defines for itself is no part of the outline.
    if (open.some((outer) => !outer.holdsDefinitions)) continue;
    const defined = patterns.map((pattern) => pattern.exec(code)?.[1]).find(Boolean);
    if (!defined) {
      if (open.length === 0) open.push({ indent, holdsDefinitions: false });
      continue;
    }
    let first = index;
    while (first > start && PREAMBLE.test(lines[first - 1]?.trim() ?? "")) first--;
    blocks.push(fenced(start, first), heading(open.length + 2, defined));
    start = first;
    open.push({
      indent,
      holdsDefinitions: /\b(?:class|struct|trait|impl|extension|namespace|module|mod|object|record)\b/.test(
        code.split("(")[0] ?? "",
      ),
    });
  }
  return { markdown: joinBlocks([...blocks, fenced(start)]) };
}

/** Blanks the comments and strings that run over lines, where anything may stand. */
function withoutLongTexts(code: string): string {
  return code.replace(
    /^[ \t]*\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|("""|''')[\s\S]*?(?:\1|$(?![\s\S]))|(?<== ?)`[^`]*`/gm,
    (text) => text.replace(/[^\n]/g, " "),
  );
}
