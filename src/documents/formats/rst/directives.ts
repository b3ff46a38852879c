import { codeBlock, escapeText, joinBlocks } from "../escape.js";
import { csvTable, listTable, type RstTable } from "./tables.js";

/** What a directive needs of the reader around it. */
export interface Writer {
  blocks(lines: string[]): string;
  inline(text: string): string;
  table(table: RstTable): string;
  warn(warning: string): void;
}

const CODE = /^(?:code|code-block|sourcecode|parsed-literal|doctest|testcode|testoutput|productionlist|ipython)$/;
const NOTE = /^(?:note|warning|tip|hint|important|caution|attention|danger|error|seealso|todo|impl-detail)$/;
const TITLED = /^(?:admonition|topic|sidebar|rubric|table|tab)$/;
const NOT_TEXT =
  /^(?:toctree|contents|index|highlight|meta|sectnum|role|default-role|currentmodule|tabularcolumns|testsetup|testcleanup|\w+author)$/;
const ELSEWHERE = /^(?:include|literalinclude|raw|auto\w+)$/;
const WRAPPER = /^(?:only|container|rst-class|glossary|hlist|compound|epigraph|module)$/;
const VERSIONS = new Map(
  Object.entries({
    versionadded: "New in version",
    versionchanged: "Changed in version",
    deprecated: "Deprecated since version",
  }),
);

/** `lines` are those under the directive, without their indentation. */
export function directiveMarkdown(name: string, argument: string, lines: string[], writer: Writer): string {
  const { head, options, body } = partsOf(lines);
  const title = (): string => (argument ? `**${writer.inline(argument)}**` : "");
  if (NOT_TEXT.test(name)) return "";
  if (ELSEWHERE.test(name) || options.has("file") || options.has("url")) {
    writer.warn(`Left out of the text: what its "${name}" directives bring in.`);
    return "";
  }
  if (CODE.test(name)) return codeBlock([...head, ...body].join("\n").replace(/^\n+/, "").trimEnd(), argument);
  if (name === "math")
    return `$$${[argument, ...head, ...body]
      .join(" ")
      .trim()
      .replace(/<(?=[a-z/!?])|\](?=\()/gi, "$& ")}$$`;
  if (name === "list-table") return joinBlocks([title(), writer.table(listTable(body, options))]);
  if (name === "csv-table") return joinBlocks([title(), writer.table(csvTable(body, options))]);
  if (name === "image" || name === "figure") {
    return joinBlocks([
      `![${escapeText(options.get("alt") ?? "")}](<${argument.replace(/[\s<>]/g, "")}>)`,
      writer.blocks(body),
    ]);
  }
  const version = VERSIONS.get(name.replace(/-removed$/, ""));
  if (version)
    return writer.blocks([
      `${version} ${argument.replace(/^\S+/, head.length > 0 || /\s/.test(argument) ? "$&:" : "$&.")}`,
      ...head,
      ...body,
    ]);
  if (NOTE.test(name)) {
    const label = name === "seealso" ? "See also" : name.charAt(0).toUpperCase() + name.slice(1);
    return quoted(writer.blocks([`**${label}:** ${argument}`, ...head, ...body]));
  }
  if (TITLED.test(name)) return joinBlocks([title(), writer.blocks([...head, ...body])]);
  if (WRAPPER.test(name)) return joinBlocks([writer.inline(options.get("synopsis") ?? ""), writer.blocks(body)]);
  // The rest describe a function, an option or the like, whose signature is their argument.
  const isProse = !argument || head.some((line) => !/^\S+(?: \S+){0,2}\(|^\S+$/.test(line.trim()));
  const signatures = [argument, ...(isProse ? [] : head)].filter(Boolean);
  const bold = signatures.map((line) => `**${writer.inline(`\`\`${line.trim()}\`\``)}**`);
  return joinBlocks([...bold, writer.blocks(isProse ? [...head, ...body] : body)]);
}

export function quoted(markdown: string): string {
  return markdown ? markdown.replace(/^(?=.)/gm, " ").replace(/^/gm, ">") : "";
}

/** Before the first empty line stand the rest of the argument and then the options. */
function partsOf(lines: string[]): { head: string[]; options: Map<string, string>; body: string[] } {
  const end = lines.includes("") ? lines.indexOf("") : lines.length;
  const head: string[] = [];
  const options = new Map<string, string>();
  let last: string | undefined;
  for (const line of lines.slice(0, end)) {
    const [, name = last, value = line] = /^:([\w-]+):(?: +|$)(.*)/.exec(line.trim()) ?? [];
    if (name) options.set(name, `${options.get(name) ?? ""} ${value}`.trim());
    else head.push(line);
    last = name;
  }
  return { head, options, body: lines.slice(end) };
}
