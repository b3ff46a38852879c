import { type ContentNode, findNodes, isContentNode } from "./content-nodes.js";

const LANGUAGE = /(?:^|\s)(?:language-|lang-|highlight-(?:source-)?|brush: ?)([\w+#-]{1,20})/;
const NO_LANGUAGE = /^(?:default|none|text|plain|plaintext|undefined)$/;
const LINE = /(?:^|\s|code-|token-)line(?:\s|$)/;
const LINE_NUMBERS = /(?:^|\s)(?:linenos?|linenodiv|line-?number|line-numbers-rows|gutter|lnt?)(?:\s|$)/;

/** The language that a code block, or a wrapper around it, names. */
export function languageOf({ attributes }: ContentNode): string | undefined {
  const name = attributes["data-language"] ?? attributes["data-lang"] ?? LANGUAGE.exec(attributes.class ?? "")?.[1];
  return name && /^[\w+#-]{1,20}$/.test(name) && !NO_LANGUAGE.test(name) ? name.toLowerCase() : undefined;
}

export function isLineNumbers(box: ContentNode): boolean {
  return LINE_NUMBERS.test(box.attributes.class ?? "") && /^[\d\s]*$/.test(codeOf(box));
}

export function codeBlockOf(pre: ContentNode): { code: string; language: string | undefined } {
  const [inner] = findNodes(pre, ({ name }) => name === "code");
  const code = codeOf(pre)
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replaceAll("\u00A0", " ");
  // turndown's last step takes time by the square of any run of white space.
  const trimmed = code
    .replace(/^\n+/, "")
    .trimEnd()
    .replace(/\s{200,}/g, (run) => run.slice(0, 20) + run.slice(-100));
  return { code: trimmed, language: (inner && languageOf(inner)) ?? languageOf(pre) };
}

function codeOf(box: ContentNode): string {
  const pieces: string[] = [];
  // Some highlighters give each line an element instead of a line end, and some give it both.
  let owesLineEnd = false;
  function write(text: string): void {
    if (text === "") return;
    if (owesLineEnd && !text.startsWith("\n")) pieces.push("\n");
    owesLineEnd = false;
    pieces.push(text);
  }
  function add(child: ContentNode | string): void {
    if (!isContentNode(child)) write(child);
    else if (child.name === "br") write("\n");
    else if (child.name !== "button" && (child.text > 6 || !LINE_NUMBERS.test(child.attributes.class ?? ""))) {
      child.children.forEach(add);
      if (child.isBlock || LINE.test(child.attributes.class ?? "")) owesLineEnd = !pieces.at(-1)?.endsWith("\n");
    }
  }
  box.children.forEach(add);
  return pieces.join("");
}
