import { z } from "zod";
import type { Publication } from "../../state/document.js";
import { untagged } from "./untagged.js";

/** What searching Europe PMC and reading from it have in common. */
export const EUROPE_PMC = {
  name: "europe-pmc",
  label: "Europe PMC",
  address: "https://www.ebi.ac.uk/europepmc/webservices/rest",
};

export const EUROPE_PMC_PACE = { intervalMs: 100 };

/** Only the "core" form has the abstract. */
export const CORE_RECORDS = { format: "json", resultType: "core" };

const text = z.string().min(1).optional().catch(undefined);
const marked = text.transform((value) => value && untagged(value));
const Author = z.object({ firstName: text, lastName: text, fullName: text, collectiveName: text });

export const ArticleRecord = z.object({
  /** MED for PubMed, PMC, PPR for a preprint, and so on. */
  source: z.string().regex(/^[A-Z]{3}$/),
  id: z.string().regex(/^[\w-]+$/),
  pmcid: z
    .string()
    .regex(/^PMC\d+$/)
    .optional()
    .catch(undefined),
  doi: text,
  title: marked,
  abstractText: marked,
  firstPublicationDate: text,
  pubYear: text,
  isOpenAccess: text,
  authorList: z.object({ author: z.array(Author) }).catch({ author: [] }),
  journalInfo: z
    .object({ journal: z.object({ title: text }) })
    .optional()
    .catch(undefined),
  pubTypeList: z.object({ pubType: z.array(z.string()) }).catch({ pubType: [] }),
});
type ArticleRecord = z.infer<typeof ArticleRecord>;

export function articleUrl({ source, id }: ArticleRecord): string {
  return `https://europepmc.org/article/${source}/${id}`;
}

export function publicationOf(article: ArticleRecord): Publication {
  const authors = article.authorList.author.flatMap(({ firstName, lastName, fullName, collectiveName }) =>
    firstName && lastName ? `${firstName} ${lastName}` : (fullName ?? collectiveName ?? []),
  );
  // "Retraction of Publication" is the notice, which itself stands.
  const isRetracted = article.pubTypeList.pubType.some((type) =>
    /^(retracted publication|preprint-(withdrawal|removal))$/i.test(type),
  );
  return {
    kind: article.source === "PPR" ? "preprint" : "article",
    authors,
    published: article.firstPublicationDate ?? article.pubYear,
    container: article.journalInfo?.journal.title,
    doi: article.doi?.toLowerCase(),
    retracted: isRetracted || undefined,
  };
}
