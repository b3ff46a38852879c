import { z } from "zod";
import {
  ArticleRecord,
  articleUrl,
  CORE_RECORDS,
  EUROPE_PMC,
  EUROPE_PMC_PACE,
  publicationOf,
} from "../../services/europe-pmc.js";
import { defineProvider, resultsOf } from "../define-provider.js";

const Reply = z.object({ resultList: z.object({ result: resultsOf(ArticleRecord) }) });
// Failures come inside a 200.
const Failure = z.object({ errCode: z.number() });

export const europePmc = defineProvider({
  ...EUROPE_PMC,
  pace: () => EUROPE_PMC_PACE,
  maxWords: 8,
  needsEveryWord: true,
  request: ({ text, limit, since }, { base }) => ({
    url: `${base}/search`,
    query: {
      ...CORE_RECORDS,
      query: since ? `(${text}) AND FIRST_PDATE:[${since} TO 2999-12-31]` : text,
      pageSize: Math.min(limit, 50),
    },
  }),
  diagnose({ json }) {
    const status = Failure.safeParse(json).data?.errCode;
    return status === undefined ? undefined : { code: "unavailable", status };
  },
  parse: ({ json }) =>
    Reply.parse(json).resultList.result.map((article) => ({
      url: articleUrl(article),
      title: article.title,
      snippet: article.abstractText,
      publication: publicationOf(article),
    })),
});
