import { Embeddings } from "@langchain/core/embeddings";

const CONCEPTS = [
  /dog|hund|puppy/i,
  /bread|хлеб|loaf/i,
  /rain|下雨|downpour/i,
  /swim|nadar/i,
  /train|القطار|railway/i,
  /password|mot de passe/i,
  /holiday|vacation|urlaub/i,
];

/** One dimension for each concept. Unless it is multilingual, it makes nothing of other languages. */
export function vectorOf(text, multilingual = false) {
  const isKnown = multilingual || !/\P{ASCII}|nadar|Urlaub/u.test(text);
  const concepts = CONCEPTS.map((concept) => Number(isKnown && concept.test(text)));
  return [...concepts, concepts.includes(1) ? 0 : 1];
}

export class ConceptEmbeddings extends Embeddings {
  documents = [];

  /** By default on this machine, and so free. */
  constructor(fields = {}) {
    super({});
    Object.assign(this, { model: "concepts", baseUrl: "http://127.0.0.1" }, fields);
  }
  async embedDocuments(texts) {
    this.documents.push(...texts);
    return texts.map((text) => vectorOf(text, this.multilingual));
  }
  async embedQuery(text) {
    return vectorOf(text, this.multilingual);
  }
}
