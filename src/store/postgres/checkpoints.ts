import type { PostgresSaver } from "@langchain/langgraph-checkpoint-postgres";
import type pg from "pg";
import { loadPeer } from "../../common/load-peer.js";
import type { Persist } from "./outage.js";
import { PACKAGES } from "./pool.js";

/** LangGraph's own saver, made to wait for a database that is briefly away. Each of its writes can be repeated. */
export async function createSaver(pool: pg.Pool, schema: string, persist: Persist): Promise<PostgresSaver> {
  const peer = await loadPeer(() => import("@langchain/langgraph-checkpoint-postgres"), "PostgreSQL", PACKAGES);

  class PatientSaver extends peer.PostgresSaver {
    override getTuple: PostgresSaver["getTuple"] = (config) => persist(() => super.getTuple(config));
    override put: PostgresSaver["put"] = (...checkpoint) => persist(() => super.put(...checkpoint));
    override putWrites: PostgresSaver["putWrites"] = (...writes) => persist(() => super.putWrites(...writes));
    override deleteThread: PostgresSaver["deleteThread"] = (id) => persist(() => super.deleteThread(id));
  }
  return new PatientSaver(pool, undefined, { schema });
}
