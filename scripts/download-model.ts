// Puts the embedding model in the hub's cache, for the tests and measurements that run it. They never download it.
import { describeDownloads } from "../src/local-models/download-progress.js";
import { DEFAULT_EMBEDDING_MODEL } from "../src/local-models/local-embeddings.js";
import { resolveModel } from "../src/local-models/resolve-model.js";

describeDownloads(console.error);
console.log(await resolveModel(DEFAULT_EMBEDDING_MODEL, { env: process.env, signal: AbortSignal.timeout(600_000) }));
