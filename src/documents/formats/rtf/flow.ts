import { tickBox } from "../../symbol-fonts.js";
import { officeTex } from "../office-maths.js";
import type { LeftOut } from "../reader.js";
import {
  blocksHtml,
  formulaHtml,
  linkHtml,
  type Paragraph,
  roleOfStyle,
  runHtml,
  type TextStyle,
} from "../rich-text.js";
import { fieldAddress, fieldText } from "../word-fields.js";
import type { XmlElement } from "../xml-tree.js";
import type { Header } from "./header.js";
import { type Control, findGroup, type Group, groupsIn, isControl, nameOf, valueIn } from "./parse.js";
import { applyControl, INITIAL, plainTextOf, type State, textOf } from "./state.js";
import { tableBuilder } from "./table.js";

interface FlowContext {
  header: Header;
  leftOut: LeftOut;
  /** The HTML of each page header and footer. */
  margins: string[];
  addNote(html: string): string;
}

const NOT_TEXT = /^(?:fonttbl|colortbl|stylesheet|info|nonshppict|nonesttables|listtable|pn|xe|tc|shprslt)$/;
/** A tick box whose result is 25 is in its default state. */
const DEFAULT_RESULT = 25;

/** A run of paragraphs and tables as HTML: the body, a footnote, a text box or a page header. */
export function flowHtml(root: Group, context: FlowContext): string {
  const { header, leftOut } = context;
  const blocks: (Paragraph | string)[] = [];
  const table = tableBuilder();
  let cell: Paragraph[] = [];
  let boxes: string[] = [];
  let html = "";
  let label: string | undefined;

  function walk(group: Group, outer: State, address?: string): State {
    const state = { ...outer };
    for (const item of group) {
      if (Array.isArray(item)) {
        enter(item, state, address);
        continue;
      }
      const text = textOf(item, state, header);
      if (text) write(text, state, address);
      else if (isControl(item)) act(item, state);
    }
    return state;
  }

  function write(text: string, state: State, address?: string): void {
    if (state.hidden && text.trim()) leftOut.add("hidden text");
    const style: TextStyle = { ...state, font: header.fontName(state.fontNumber) };
    if (!state.hidden && !state.deleted) html += linkHtml(runHtml(text, style), address);
  }

  function act(control: Control, state: State): void {
    const { word } = control;
    if (word === "line") html += "<br>";
    else if (word === "par" || word === "sect" || word === "nestrow") endParagraph(state);
    else if (word === "nestcell") html += " ";
    else if (word === "row") table.endRow();
    else if (word === "cell") {
      endParagraph({ ...state, inTable: true });
      table.endCell(blocksHtml(cell));
      cell = [];
    } else {
      applyControl(control, state);
      table.describe(control);
    }
  }

  function endParagraph({ inTable, style, outline, level }: State): void {
    const role = roleOfStyle(header.styleName(style)) ?? outline;
    const item =
      label === undefined ? undefined : { level, label: /^o$|^[^\p{L}\p{N}]*$/u.test(label) ? undefined : label };
    if (inTable) cell.push({ html, role, item });
    else for (const block of [table.take(), { html, role, item }, ...boxes]) if (block) blocks.push(block);
    if (!inTable) boxes = [];
    html = "";
    label = undefined;
  }

  function enter(group: Group, state: State, address?: string): void {
    const name = nameOf(group);
    const [first] = group;
    if (name === "listtext" || name === "pntext") label = plainTextOf(group, state, header).trim();
    else if (name === "field") field(group, state);
    else if (name === "footnote") html += context.addNote(flowHtml(group, context));
    else if (/^(?:header|footer)[lrf]?$/.test(name)) context.margins.push(flowHtml(group, context));
    else if (name === "mmath") html += formulaHtml(officeTex(mathsOf(group, state, header)));
    else if (name === "shp" || name === "shpgrp" || name === "do") shape(group);
    else if (name === "pict" || name === "shppict") leftOut.add("pictures");
    else if (name === "object") leftOut.add("embedded objects");
    else if (name === "annotation") leftOut.add("comments");
    else if (name === "upr") walk(findGroup(group, "ud") ?? [], state, address);
    else if (!NOT_TEXT.test(name) && !(isControl(first) && first.word === "*")) walk(group, state, address);
  }

  function shape(group: Group): void {
    const text = findGroup(group, "shptxt") ?? findGroup(group, "dptxbxtext");
    if (text) boxes.push(flowHtml(text, context));
    else if (findGroup(group, "pict")) leftOut.add("pictures");
  }

  function field(group: Group, state: State): void {
    const code = plainTextOf(findGroup(group, "fldinst") ?? [], state, header);
    const form = findGroup(group, "formfield")?.flat();
    const stated = valueIn(form, "ffres");
    const choice = (stated === DEFAULT_RESULT ? undefined : stated) ?? valueIn(form, "ffdefres") ?? 0;
    const chosen = groupsIn(form).filter((entry) => nameOf(entry) === "ffl")[choice];
    const filledIn = /FORMCHECKBOX/.test(code) ? tickBox(choice === 1) : chosen && plainTextOf(chosen, state, header);
    if (filledIn) write(filledIn, state);
    if (filledIn || /^\s*(?:NUM)?PAGES?\b/.test(code)) return;
    const before = html;
    walk(groupsIn(group).find((part) => nameOf(part) === "fldrslt") ?? [], state, fieldAddress(code));
    if (html === before) html += runHtml(state.hidden ? "" : fieldText(code), {});
  }

  endParagraph({ ...walk(root, INITIAL), inTable: false });
  return blocksHtml(blocks);
}

/** RTF spells Word's equations with the names of their XML elements, after an "m". */
function mathsOf(group: Group, state: State, header: Header): XmlElement {
  const name = nameOf(group).slice(1);
  const text = (): string => plainTextOf(group, state, header);
  if (name === "r") return { name: "t", attributes: {}, children: [text()] };
  const parts = groupsIn(group).filter((part) => !/^(?:mmathPict|pict)$/.test(nameOf(part)));
  const attributes: XmlElement["attributes"] = /[cC]hr$|^(?:type|pos)$/.test(name) ? { val: text() } : {};
  return { name, attributes, children: parts.map((part) => mathsOf(part, state, header)) };
}
