import { Readability } from "@mozilla/readability";
import { parseHTML } from "linkedom";
import TurndownService from "turndown";
import { hasCode } from "../../src/common/errors.js";
import { readDocument } from "../../src/documents/read-document.js";

export type Reader = (html: string, url: string | undefined) => Promise<string>;

export const sourcebound: Reader = async (html, url) => {
  try {
    return (await readDocument(html, { url, contentType: "text/html" })).markdown;
  } catch (error) {
    if (hasCode(error, "unreadable", "too-large")) return "";
    throw error;
  }
};

const turndown = new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced" });

export const readability: Reader = async (html) => {
  try {
    return turndown.turndown(new Readability(parseHTML(html).document).parse()?.content ?? "");
  } catch {
    // It throws on a few malformed pages, which then count as empty.
    return "";
  }
};
