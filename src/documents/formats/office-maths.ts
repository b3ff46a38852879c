import { attributeOf, childOf, elementsOf, textOf, type XmlElement } from "./xml-tree.js";

/** An equation of Word's or PowerPoint's, as TeX. */
export function officeTex(element: XmlElement | undefined): string {
  if (!element || /Pr$|^(?:del|moveFrom)$/.test(element.name)) return "";
  const part = (name: string): string => officeTex(childOf(element, name));
  const all = (name: string): string[] => elementsOf(element, name).map(officeTex);
  const setting = (name: string): string | undefined => attributeOf(childOf(element, `${element.name}Pr`, name), "val");
  const scripts = (): string => attached("_", part("sub")) + attached("^", part("sup"));
  switch (element.name) {
    case "t":
      return textOf(element);
    case "f":
      return `\\${setting("type") === "noBar" ? "binom" : "frac"}{${part("num")}}{${part("den")}}`;
    case "sSup":
    case "sSub":
    case "sSubSup":
      return part("e") + scripts();
    case "sPre":
      return `{}${scripts()} ${part("e")}`;
    case "rad": {
      const degree = part("deg");
      return `\\sqrt${degree && `[${degree}]`}{${part("e")}}`;
    }
    case "d":
      return (setting("begChr") ?? "(") + all("e").join(setting("sepChr") ?? "|") + (setting("endChr") ?? ")");
    case "nary":
      return `${setting("chr") ?? "∫"}${scripts()} ${part("e")}`;
    case "func":
      return `${part("fName")} ${part("e")}`;
    case "limLow":
    case "limUpp":
      return part("e") + attached(element.name === "limLow" ? "_" : "^", part("lim"));
    case "acc":
      return part("e") + (setting("chr") ?? "\u0302");
    case "bar":
      return `\\${setting("pos") === "top" ? "overline" : "underline"}{${part("e")}}`;
    case "m":
      return `\\begin{matrix}${all("mr").join(" \\\\ ")}\\end{matrix}`;
    case "mr":
      return all("e").join(" & ");
    case "eqArr":
      return all("e").join(" \\\\ ");
    case "oMathPara":
      return all("oMath").join(" \\\\ ");
    default:
      // TeX takes one character as an exponent, but a reader would take the next digit too.
      return elementsOf(element)
        .map(officeTex)
        .reduce((tex, next) => (/^\d/.test(next) && /[_^]\d$/.test(tex.slice(-2)) ? `${tex} ${next}` : tex + next), "");
  }
}

function attached(sign: string, tex: string): string {
  return tex && sign + (tex.length > 1 ? `{${tex}}` : tex);
}
