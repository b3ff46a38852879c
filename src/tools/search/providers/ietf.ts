import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Rfc = z.object({ name: z.string().regex(/^rfc\d+$/), title: z.string(), abstract: optionalText });
const Reply = z.object({ objects: resultsOf(Rfc) });

/** The Datatracker matches only a stretch of a title or abstract, so it gets a word for each, or an RFC's number. */
function conditionsFor(text: string): Record<string, string | undefined> {
  const number = /\brfc[ -]?0*(\d{1,5})\b/i.exec(text)?.[1];
  if (number) return { name: `rfc${number}` };
  // A protocol's acronym is the likelier of the two to be in the title.
  const isAcronym = (word: string): number => Number(/.\p{Lu}/u.test(word));
  const [inTitle, inAbstract] = text.split(" ").sort((a, b) => isAcronym(b) - isAcronym(a));
  return { name__startswith: "rfc", title__icontains: inTitle, abstract__icontains: inAbstract };
}

export const ietf = defineProvider({
  name: "ietf",
  label: "The IETF Datatracker",
  address: "https://datatracker.ietf.org",
  pace: () => ({ intervalMs: 1000 }),
  maxWords: 2,
  needsEveryWord: true,
  request: ({ text, limit }, { base }) => ({
    url: `${base}/api/v1/doc/document/`,
    query: { ...conditionsFor(text), limit, format: "json" },
  }),
  parse: ({ json }) =>
    Reply.parse(json).objects.map(({ name, title, abstract }) => ({
      url: `https://www.rfc-editor.org/rfc/${name}`,
      title: `RFC ${name.slice(3)}: ${title}`,
      snippet: abstract,
      publication: { kind: "standard" },
    })),
});
