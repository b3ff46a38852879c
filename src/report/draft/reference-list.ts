import { linesOf, type Node } from "../tree/nodes.js";

const TITLES =
  `references?|reference list|sources?|sources (?:used|cited|consulted)|cited sources|bibliography|works cited|citations|
  footnotes|endnotes|quellen|quellenverzeichnis|literatur|literaturverzeichnis|einzelnachweise|références|bibliographie|
  referencias|fuentes|bibliografía|referências|fontes|fonti|bronnen|источники|литература|参考文献|参考资料|参考来源|参考資料|
  资料来源|来源|出典|참고 ?문헌|tài liệu tham khảo|nguồn|nguồn tham khảo`.replace(/\s*\n\s*/g, "");
const TITLE = new RegExp(String.raw`^[*_\s]{0,4}(?:\d+\.? )?(?:${TITLES})[*_:：\s]{0,6}$`, "iu");
const NUMBERED = /^[*_]{0,2}(?:\\?\[\[?(?:\^|source )?\d{1,4}\\?\]|【\d{1,4}】)/i;

export function isReferencesTitle(text: string): boolean {
  return TITLE.test(text);
}

/** Takes out any list of references that a writer added, titled or not. */
export function withoutReferenceList(nodes: Node<string>[]): Node<string>[] {
  let isUnderTitle = false;
  return nodes.filter((node, i) => {
    const next = nodes[i + 1];
    const [firstLine = "", secondLine] = "text" in node ? node.text.split("\n") : [];
    if (isReferencesTitle(firstLine) && (secondLine !== undefined || !next || couldBeEntries(next))) {
      isUnderTitle = true;
      return false;
    }
    isUnderTitle &&= couldBeEntries(node);
    return !isUnderTitle && !areEntries(node);
  });
}

function couldBeEntries(node: Node<string>): boolean {
  return node.kind === "list" || (node.kind === "paragraph" && (NUMBERED.test(node.text) || /:\/\//.test(node.text)));
}

/** With no title above, only a number and then a colon, an address or another such line gives an entry away. */
function areEntries(node: Node<string>): boolean {
  if (node.kind !== "list" && node.kind !== "paragraph") return false;
  const lines = linesOf([node]).flatMap((text) => text.split("\n"));
  const isEntry = (line: string): boolean => /^\S{1,20}\]:|https?:\/\//.test(line) || !/\p{Ll} \p{Ll}.*\.$/u.test(line);
  const isNumbered = lines.every((line) => NUMBERED.test(line) && /\p{L}/u.test(line));
  return isNumbered && lines.every((line) => isEntry(line.slice(0, 500)));
}
