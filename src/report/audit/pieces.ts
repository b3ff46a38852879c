import type { Token } from "markdown-it";

/** Words, and whether they link anywhere. */
export interface Piece {
  text: string;
  bold: boolean;
  isCode?: boolean;
  href?: string;
}

const ADDRESS = /(\b(?:https?|file):\/\/(?:[^\s<>()[\]"“”，。、）]|\([^\s()]{0,100}\))+)/g;

export function piecesOf(tokens: Token[]): Piece[] {
  const pieces: Piece[] = [];
  let link: Piece | undefined;
  let bold = false;
  for (const token of tokens) {
    const href =
      token.type === "html_inline" ? /^<a\s[^>]*?href="([^"]*)"/i.exec(token.content)?.[1] : token.attrGet("href");
    if (token.tag === "strong") bold = token.nesting > 0;
    if (href) {
      link = { text: "", bold, href: String(href) };
      pieces.push(link);
    } else if (token.type === "link_close" || /^<\/a>/i.test(token.content)) link = undefined;

    const isCode = token.type === "code_inline";
    const text = wordsIn(token);
    const last = pieces.at(-1);
    if (link) link.text += text;
    else if (last && !isCode && !last.isCode && last.href === undefined && last.bold === bold) last.text += text;
    else if (text) pieces.push({ text, bold, isCode });
  }
  return pieces;
}

function wordsIn({ type, content }: Token): string {
  if (type.endsWith("break") || (type === "html_inline" && /^<br/i.test(content))) return " ";
  return type.startsWith("text") || type === "code_inline" ? content : "";
}

export function withBareAddresses(piece: Piece): Piece[] {
  if (piece.isCode || piece.href !== undefined) return [piece];
  let rest = "";
  return piece.text.split(ADDRESS).flatMap((part, i) => {
    if (i % 2 === 0) return rest + part ? { ...piece, text: rest + part } : [];
    const href = withoutClosingPunctuation(part);
    rest = part.slice(href.length);
    return { ...piece, text: href, href };
  });
}

export function withoutClosingPunctuation(address: string): string {
  return address.replace(/[.,;:!?'’*_]{1,8}$/, "");
}
