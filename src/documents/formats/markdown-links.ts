import type { Link } from "../../state/document.js";
import type { Block } from "../../text/blocks.js";
import { linkTarget } from "./escape.js";

const LABEL = String.raw`(?:\\.|[^\[\]\\]|\[[^\[\]]{0,200}\]){0,500}`;
const TARGET = String.raw`<[^<>\n]{0,2000}>|(?:[^\s()\[\]]|\([^\s()]{0,200}\)){0,2000}`;
const TITLE = String.raw`(?:\s{1,9}(?:"[^"\n]{0,300}"|'[^'\n]{0,300}'))?`;
const CODE = String.raw`\x60\x60.{1,500}?\x60\x60|\x60[^\x60\n]{1,500}\x60|\\.`;
const REFERENCE = String.raw`\[(?<name>[^\[\]\n]{0,200})\]`;
const LINK = new RegExp(
  String.raw`${CODE}|(?<bang>!?)\[(?<label>${LABEL})\](?:\( ?(?<target>${TARGET})${TITLE} ?\)|${REFERENCE})?` +
    String.raw`|(?<bare>https?://[^\s<>()\[\]"\x60]{1,2000})`,
  "g",
);
const DEFINITION = /^ {0,3}\[([^[\]\n^][^[\]\n]{0,200})\]:[ \t]*(\S+)(?:[ \t]+["'(].*)?$/gm;

interface Resolved {
  markdown: string;
  links: Link[];
  images: Link[];
}

/** Makes every link outside code inline and absolute, so that any part of the text can stand alone. */
export function resolveLinks(markdown: string, blocks: Block[], base: string | undefined): Resolved {
  const pieces = splitAtCode(markdown, blocks);
  const definitions = new Map<string, string>();
  for (const piece of pieces.filter(({ isCode }) => !isCode)) {
    piece.text = piece.text.replace(DEFINITION, (_, name: string, target: string) => {
      definitions.set(name.toLowerCase(), target);
      return "";
    });
  }

  const links = new Map<string, Link>();
  const images = new Map<string, Link>();
  function note(list: Map<string, Link>, target: string, text: string): string | undefined {
    const url = URL.parse(target.replace(/^<|>$/g, ""), URL.parse(base ?? "")?.href);
    // Only a file may point at files.
    const protocols = base?.startsWith("file:") ? /^(https?|file):$/ : /^https?:$/;
    if (!url || !protocols.test(url.protocol)) return undefined;
    const href = linkTarget(url);
    if (!list.has(href) && !target.startsWith("#")) list.set(href, { url: href, text });
    return href;
  }

  function rewrite(text: string): string {
    return text.replace(LINK, (written: string, ...rest: unknown[]) => {
      const { bang, label, target, name, bare } = rest.at(-1) as Record<string, string | undefined>;
      if (bare) note(links, bare.replace(/[.,;:!?*_']{1,5}$/, ""), "");
      if (label === undefined) return written;
      const destination = target ?? definitions.get((name || label).toLowerCase());
      if (destination === undefined) return written;
      const shown = label.includes("![") ? rewrite(label) : label;
      const url = note(bang ? images : links, destination, shown);
      if (url) return `${bang}[${shown}](${url})`;
      return URL.canParse(destination) ? shown : `${bang}[${shown}](${destination})`;
    });
  }

  const rewritten = pieces.map(({ text, isCode }) => (isCode ? text : rewrite(text))).join("");
  return { markdown: rewritten, links: [...links.values()], images: [...images.values()] };
}

function splitAtCode(markdown: string, blocks: Block[]): { text: string; isCode: boolean }[] {
  const code = blocks.filter((block) => block.kind === "code");
  const cuts = [0, ...code.flatMap(({ start, end }) => [start, end])];
  return cuts.map((cut, i) => ({ text: markdown.slice(cut, cuts[i + 1]), isCode: i % 2 === 1 }));
}
