import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import type { Publication } from "../../state/document.js";
import { fullName } from "./registries.js";

const text = z.string().optional().catch(undefined);
const Person = z.object({ name: text, "given-names": text, "name-particle": text, "family-names": text });
const Reference = z.object({
  title: z.string(),
  authors: z.array(Person),
  doi: text,
  identifiers: z.array(z.object({ type: text, value: text })).catch([]),
  "date-released": text,
  year: text,
  journal: text,
});
const CitationFile = Reference.extend({ "preferred-citation": Reference.optional().catch(undefined) });

/** How a CITATION.cff asks that its repository be cited. Throws when it is no such file. */
export async function readCitationFile(yaml: string): Promise<Publication & { title: string }> {
  const { parse } = await import("yaml");
  let file: z.infer<typeof CitationFile>;
  try {
    // "failsafe" keeps dates and years as the text that was typed.
    file = CitationFile.parse(parse(yaml, { schema: "failsafe", logLevel: "error" }));
  } catch (cause) {
    throw new SourceboundError("unreadable", "CITATION.cff is not of the expected form.", { cause });
  }
  const cited = file["preferred-citation"] ?? file;
  const names = cited.authors.map(
    (author) => author.name ?? fullName(author["given-names"], author["name-particle"], author["family-names"]),
  );
  const doi = cited.doi ?? cited.identifiers.find(({ type }) => type === "doi")?.value;
  return {
    title: cited.title,
    authors: names.filter(Boolean),
    doi: /10\.\d{4,9}\/.+/.exec(doi ?? "")?.[0].toLowerCase(),
    published: /^\d{4}(-\d\d){0,2}/.exec(cited["date-released"] ?? cited.year ?? "")?.[0],
    container: cited.journal,
  };
}
