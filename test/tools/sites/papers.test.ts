import { PDFDocument } from "pdf-lib";
import { describe, expect, test } from "vitest";
import { article, json, PROSE, reply, serveSite } from "../fetch/web.js";
import { withApis } from "./apis.js";

describe("arXiv", () => {
  const feed = (comment = "9 pages") =>
    reply(`<feed xmlns="http://www.w3.org/2005/Atom"><entry><id>http://arxiv.org/abs/2401.00001v2</id>
      <title>On\n  tides</title><summary>We study tides.</summary><published>2024-01-02T00:00:00Z</published>
      <author><name>Ada Byron</name></author><arxiv:comment xmlns:arxiv="x">${comment}</arxiv:comment></entry></feed>`);
  const metadata = { kind: "preprint", arxivId: "2401.00001", authors: ["Ada Byron"], published: "2024-01-02" };

  test("an abstract's address gives the full text of that version, with the paper's details", async () => {
    const versions = { "/html/2401.00001v1": article(`${PROSE} First.`), "/html/2401.00001v2": article() };
    await using run = await withApis({ api: { "/api/query": feed(), ...versions } });
    const { url, document } = await run.read("http://arxiv.org/abs/2401.00001v2");
    expect(url).toBe("https://arxiv.org/html/2401.00001v2");
    expect(document).toMatchObject({ title: "On tides", markdown: expect.stringContaining("Fundy"), metadata });
    expect((await run.read("http://arxiv.org/abs/2401.00001v1")).document.markdown).toContain("First.");
  });

  test("without HTML the PDF is read, even while the metadata API is down", async () => {
    const pdf = await PDFDocument.create();
    pdf.addPage().drawText("The tide turns twice a day.", { x: 50, y: 500, size: 12 });
    await using run = await withApis({ api: { "/pdf/2401.00001": reply(await pdf.save()) } });
    const { document } = await run.read("http://doi.org/10.48550/arXiv.2401.00001");
    expect(document).toMatchObject({ format: "pdf", metadata: { arxivId: "2401.00001" } });
  });

  test("a withdrawn paper has only its abstract, and is flagged", async () => {
    await using run = await withApis({ api: { "/api/query": feed("This paper has been withdrawn by the author") } });
    const { document } = await run.read("http://arxiv.org/pdf/2401.00001");
    expect(document.markdown).toContain("We study tides.");
    expect(document.metadata).toMatchObject({ ...metadata, retracted: true });
  });
});

describe("a DOI", () => {
  const work = (more) =>
    json({
      message: {
        DOI: "10.1000/tide",
        type: "journal-article",
        title: ["Tides of <i>Io</i> &amp; Europa"],
        "container-title": ["Icarus"],
        author: [{ given: "Ada", family: "Byron" }, { name: "The Tide Group" }],
        issued: { "date-parts": [[2020, 5]] },
        resource: { primary: { URL: "http://journal.test/tide" } },
        ...more,
      },
    });
  const RETRACTED = { "updated-by": [1, 2].map(() => ({ type: "retraction", DOI: "10.1000/notice" })) };
  const withWork = (more, web) => withApis({ api: { "/works/10.1000/tide": work(more) }, web });

  test("gives the publisher's text with Crossref's details", async () => {
    await using run = await withWork({}, { "journal.test/tide": article() });
    const { url, document } = await run.read("http://dx.doi.org/10.1000/TIDE");
    expect([url, document.title]).toEqual(["http://journal.test/tide", "Tides of Io & Europa"]);
    expect(document.metadata).toMatchObject({
      kind: "article",
      doi: "10.1000/tide",
      authors: ["Ada Byron", "The Tide Group"],
      published: "2020-05",
      container: "Icarus",
      retracted: false,
    });
  });

  test("gives the abstract when the publisher's page cannot be read, and otherwise the reason", async () => {
    await using run = await withWork({ abstract: "<jats:title>Abstract</jats:title><jats:p>Io flexes.</jats:p>" });
    const { url, document } = await run.read("http://doi.org/10.1000/tide");
    expect(url).toBe("https://doi.org/10.1000/tide");
    expect(document.markdown).toMatch(/## Abstract\n\nIo flexes\.$/);
    expect(document.warnings).toEqual([expect.stringContaining("Only the abstract")]);

    await using bare = await withWork({});
    await expect(bare.read("http://doi.org/10.1000/tide")).rejects.toThrow(/404/);
  });

  test.each([
    [true, RETRACTED],
    [true, { title: ["RETRACTED: Tides"] }],
    [false, { title: ["Retracted papers and their citations"] }],
    [false, { "updated-by": [{ type: "correction" }] }],
    [false, { "update-to": [{ type: "retraction" }] }],
  ])("retracted is %s for %j", async (retracted, more) => {
    await using run = await withWork(more, { "/tide": article() });
    expect((await run.read("http://doi.org/10.1000/tide")).document.metadata.retracted).toBe(retracted);
  });

  const publishers = article(PROSE, '<meta name="citation_doi" content="10.1000/tide">');

  test("a retraction is found for a paper that is read at its publisher's address", async () => {
    await using run = await withWork(RETRACTED, { "/tide": publishers });
    const { metadata, warnings } = (await run.read("http://journal.test/tide")).document;
    expect(metadata.retracted).toBe(true);
    expect(warnings).toEqual([
      "This work has been retracted.",
      "This work has a notice of retraction (10.1000/notice).",
    ]);
  });

  test("a paper that could not be checked says so", async () => {
    await using run = await withApis({ api: { "/works/10.1000/tide": json({}) }, web: { "/tide": publishers } });
    const { warnings } = (await run.read("http://journal.test/tide")).document;
    expect(warnings).toEqual([expect.stringContaining("whether it is retracted")]);
  });

  test("cannot name another path of the API's host", async () => {
    await using run = await withApis({});
    await expect(run.read("http://doi.org/10.1000%2F..%2F..%2Fadmin")).rejects.toThrow(/404/);
    expect(run.api.requests).toEqual([]);
  });

  test("Crossref is not told of a page on the user's own machine", async () => {
    await using own = await serveSite({ "/tide": publishers });
    await using run = await withWork(RETRACTED);
    expect((await run.read(own.url("/tide"))).document.metadata.doi).toBe("10.1000/tide");
    expect(run.api.requests).toEqual([]);
  });

  test("that Crossref does not know is asked of DataCite", async () => {
    const attributes = {
      titles: [{ title: "tidekit" }],
      creators: [{ name: "Byron, Ada", givenName: "Ada", familyName: "Byron" }],
      publicationYear: 2021,
      publisher: "Zenodo",
      descriptions: [{ description: "Predicts tides." }],
      types: { resourceTypeGeneral: "Software" },
    };
    await using run = await withApis({ api: { "/dois/10.5281/zenodo.1": json({ data: { attributes } }) } });
    expect((await run.read("http://doi.org/10.5281/zenodo.1")).document).toMatchObject({
      title: "tidekit",
      metadata: { kind: "software", authors: ["Ada Byron"], published: "2021", container: "Zenodo" },
    });
  });
});

describe("Semantic Scholar", () => {
  const id = "0123456789".repeat(4);
  const paper = {
    title: "On tides",
    abstract: "We study tides.",
    year: 2019,
    publicationDate: null,
    venue: "Icarus",
    authors: [{ name: "Ada Byron" }],
    openAccessPdf: { url: "http://archive.test/tides" },
  };
  const routes = {
    api: { [`/graph/v1/paper/${id}`]: json(paper) },
    web: { [`/paper/On-tides/${id}`]: article(), "archive.test/tides": article() },
  };
  const address = `http://www.semanticscholar.org/paper/On-tides/${id}`;

  test("is not asked until its terms are accepted", async () => {
    await using run = await withApis(routes);
    expect((await run.read(address)).url).toBe(address);
    expect(run.api.requests).toEqual([]);
  });

  test("then leads to the open copy, and its key goes to the API alone", async () => {
    await using run = await withApis({
      ...routes,
      options: { acceptSemanticScholarTerms: true },
      env: { S2_API_KEY: "k" },
    });
    expect(await run.read(address)).toMatchObject({
      url: "http://archive.test/tides",
      document: { title: "On tides", metadata: { published: "2019", container: "Icarus" } },
    });
    const keys = [...run.api.requests, ...run.web.pageRequests()].map(({ headers }) => headers["x-api-key"]);
    expect(keys).toEqual(["k", undefined]);
  });
});
