import { escapeUTF8 } from "entities";
import { printable } from "../tree/runs.js";

/** HTML that code wrote. A plain string is always text, and is escaped wherever it goes. */
export interface Markup {
  html: string;
}

type Content = Markup | string | number | false | undefined | Content[];

/** A template whose values are escaped, unless they are themselves `Markup`. */
export function html(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return { html: literals.map((literal, i) => literal + written(values[i])).join("") };
}

function written(content: Content): string {
  if (content === false || content === undefined) return "";
  if (Array.isArray(content)) return content.map(written).join("");
  return typeof content === "object" ? content.html : escapeUTF8(printable(String(content)));
}

/** A link out of the report, or just its words when there is no safe address. */
export function outwardLink(url: string | undefined, content: Content): Markup {
  return url ? html`<a href="${url}" target="_blank" rel="noopener noreferrer">${content}</a>` : html`${content}`;
}

export function meter(share: number, kind: string): Markup {
  return html`<progress class="${kind}" value="${share.toFixed(3)}" aria-hidden="true"></progress>`;
}
