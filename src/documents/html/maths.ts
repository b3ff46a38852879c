import { type Element, isTag } from "domhandler";
import { DomUtils } from "htmlparser2";

export interface Formula {
  tex: string;
  display: boolean;
}

const WRAPPER = /(?:^|\s)(?:katex|katex-display|mwe-math-element)(?:\s|$)/;

/** The formula that an element stands for, however it was typeset: MathML, KaTeX, MathJax, MediaWiki or Sphinx. */
export function formulaOf(element: Element): Formula | undefined {
  const { name, attribs } = element;
  const classes = attribs.class ?? "";
  if (name === "math") return { tex: attribs.alttext ?? texOf(element), display: attribs.display === "block" };
  if (name === "script" && attribs.type?.startsWith("math/tex")) {
    return { tex: DomUtils.textContent(element), display: attribs.type.includes("display") };
  }
  if (name === "mjx-container" || WRAPPER.test(classes)) {
    const math = DomUtils.findOne((inner) => inner.name === "math", element.children);
    const formula = math && formulaOf(math);
    if (formula) return { ...formula, display: formula.display || classes.includes("katex-display") };
  }
  if (!classes.includes("math") && !classes.includes("latex")) return undefined;
  if (name === "img")
    return attribs.alt && /\b(?:math|latex)\b/.test(classes) ? { tex: attribs.alt, display: false } : undefined;
  const source = element.children
    .map((child) => ("data" in child ? child.data : ""))
    .join("")
    .trim();
  if (!/^\\[([]/.test(source) || !/\\[)\]]$/.test(source)) return undefined;
  return { tex: source.slice(2, -2), display: source.startsWith("\\[") };
}

function texOf(element: Element): string {
  const children = element.children.filter(isTag);
  if (children.length === 0) return DomUtils.textContent(element).trim();
  const source = children.find((child) => child.attribs.encoding === "application/x-tex");
  if (source) return DomUtils.textContent(source);

  const parts = children.filter((child) => !child.name.startsWith("annotation")).map(texOf);
  const [first = "", second = "", third = ""] = parts;
  switch (element.name) {
    case "mfrac":
      return `\\frac{${first}}{${second}}`;
    case "msqrt":
      return `\\sqrt{${parts.join("")}}`;
    case "mroot":
      return `\\sqrt[${second}]{${first}}`;
    case "msup":
    case "mover":
      return `${first}^{${second}}`;
    case "msub":
    case "munder":
      return `${first}_{${second}}`;
    case "msubsup":
    case "munderover":
      return `${first}_{${second}}^{${third}}`;
    case "mfenced":
      return (element.attribs.open ?? "(") + parts.join(",") + (element.attribs.close ?? ")");
    case "mtable":
      return `\\begin{matrix}${parts.join(" \\\\ ")}\\end{matrix}`;
    case "mtr":
      return parts.join(" & ");
    default:
      return parts.join("");
  }
}
