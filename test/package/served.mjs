// Run by scripts/test-package.sh against an app's own LangGraph server, with its address and an access key.
import assert from "node:assert/strict";
import { Client } from "@langchain/langgraph-sdk";

const [apiUrl, apiKey] = process.argv.slice(2);
const input = { question: "What causes tides?" };
const client = new Client({ apiUrl, apiKey });

await assert.rejects(new Client({ apiUrl, apiKey: null }).runs.wait(null, "research", { input }), { status: 401 });
assert.match((await client.runs.wait(null, "research", { input })).report, /caused by the Moon/);
const [{ assistant_id }] = await client.assistants.search({ metadata: { created_by: "system" } });
assert.equal((await client.assistants.getSchemas(assistant_id)).config_schema.properties.depth.default, 2);
