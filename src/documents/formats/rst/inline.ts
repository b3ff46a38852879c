import { escapeMarkup } from "../../../text/escape-markup.js";
import { oneLine } from "../../../text/format.js";
import { markScript, scriptNamed, spellScripts } from "../../../text/inline.js";

/** What a document defines once and refers to by name. */
export interface Definitions {
  targets: Map<string, string>;
  substitutions: Map<string, string>;
}

const MARKUP = new RegExp(
  [
    String.raw`\\(?<escaped>.)`,
    String.raw`\x60\x60(?<literal>\S.{0,500}?)\x60\x60(?!\x60)`,
    String.raw`(?::(?<role>[\w.:+-]{1,40}):)?\x60(?<text>[^\x60]{1,500})\x60(?:(?<isLink>__?)|:(?<suffix>[\w-]{1,40}):)?`,
    String.raw`(?<![\w*])(?<stars>\*\*?)(?<stressed>[^\s*](?:[^*]{0,500}[^\s*])?)\k<stars>(?![\w*])`,
    String.raw`\|(?<name>[^\s|][^|]{0,80})\|_{0,2}`,
    String.raw`\[(?<note>[\w#*.-]{1,40})\]_`,
    String.raw`(?<![\w.-])(?<word>[a-z\d][\w.-]{0,60}?)_(?!\w)`,
    String.raw`(?<plain>[^\\\x60*|[:\s]{1,200}|.)`,
  ].join("|"),
  "gi",
);
/** Sphinx's roles for references and labels. Its other roles name things in code. */
const PROSE_ROLE =
  /^(?:ref|doc|term|abbr|dfn|guilabel|menuselection|emphasis|strong|title-reference|t|download|numref|cite.*)$/;

/** A paragraph of reStructuredText as a line of Markdown. */
export function inlineMarkdown(source: string, { targets, substitutions }: Definitions): string {
  const pieces: string[] = [];
  // Plain text is escaped a stretch at a time, since what needs escaping depends on its neighbours.
  let plain = "";
  function add(markdown: string): void {
    pieces.push(escapeMarkup(plain), markdown);
    plain = "";
  }
  for (const { 0: written, groups = {} } of oneLine(source).matchAll(MARKUP)) {
    const { escaped, literal, role, suffix, text, isLink, stars, stressed, name, note, word } = groups;
    const address = word && targets.get(word.toLowerCase());
    if (escaped) plain += escaped.trim();
    else if (literal) add(codeSpan(literal));
    else if (text) add(isLink ? link(text, targets) : roleMarkdown(role ?? suffix ?? "t", text));
    else if (stressed) add(`${stars}${escapeMarkup(stressed)}${stars}`);
    else if (name) add(substitutions.get(name) ?? escapeMarkup(written));
    else if (note) plain += `[${note}]`;
    else if (address) add(link(word, targets));
    else plain += written;
  }
  add("");
  return spellScripts(pieces.join(""));
}

function codeSpan(code: string): string {
  return code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``;
}

function splitTarget(text: string): { label: string; target: string } {
  const at = text.endsWith(">") ? text.lastIndexOf("<") : -1;
  const target = at < 0 ? text : text.slice(at + 1, -1);
  return { label: (at < 0 ? "" : text.slice(0, at).trim()) || target, target };
}

function link(text: string, targets: Definitions["targets"]): string {
  const { label, target } = splitTarget(text);
  const address = targets.get(target.replace(/_$/, "").toLowerCase()) ?? (target === text ? "" : target);
  return address ? `[${escapeMarkup(label)}](<${address.replace(/[\s<>]/g, "")}>)` : escapeMarkup(label);
}

function roleMarkdown(role: string, text: string): string {
  const script = scriptNamed(role);
  if (script) return markScript(escapeMarkup(text), script);
  if (role === "math") return `$${text.replace(/<(?=[a-z/!?])|\](?=\()/gi, "$& ")}$`;
  if (/^(?:pep|rfc)$/i.test(role) && /^\d/.test(text)) return escapeMarkup(`${role.toUpperCase()} ${text}`);
  const { label } = / </.test(text) ? splitTarget(text) : { label: text };
  if (PROSE_ROLE.test(role)) return escapeMarkup(label);
  return codeSpan(label.startsWith("~") ? (label.slice(1).split(".").at(-1) ?? "") : label.replace(/^!/, ""));
}
