import type pg from "pg";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { isConnectionLost } from "./outage.js";

export const PACKAGES = "pg @langchain/langgraph-checkpoint-postgres bullmq";

/** How to connect. Everything is kept within `schema`, apart from whatever else the database holds. */
export function poolConfig(url: string, schema: string, max: number): Omit<pg.PoolConfig, "password"> {
  return {
    connectionString: url,
    max,
    fallback_application_name: "sourcebound",
    // A command ends when its work does, without closing the store.
    allowExitOnIdle: true,
    connectionTimeoutMillis: 10_000,
    // A machine that vanishes closes no connection.
    query_timeout: 60_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    async onConnect(client) {
      // Its statements fail with the error too. Unheard, the event would end the process.
      client.on("error", () => undefined);
      // The timeout frees the locks of a process that has frozen or been cut off.
      await client.query(`SET search_path = ${schema}; SET idle_in_transaction_session_timeout = '15s'`);
    },
  };
}

/** The server and database that an address names, without its password. Throws when it is no such address. */
export function placeOf(url: string, { Client }: typeof pg): string {
  if (!/^postgres(ql)?:\/\//i.test(url)) {
    const wayOut = "If it is meant for another program, set SOURCEBOUND_DATABASE_URL=none.";
    throw new SourceboundError("usage", `DATABASE_URL must begin with postgres://. ${wayOut}`);
  }
  // Part of such a password would be taken for the host, and be looked up and shown.
  if (/:\/\/[^/?#]*[/?#].*@/s.test(url)) throw malformed();
  try {
    const { host, port, database } = new Client(url);
    return `${host}:${port}/${database}`;
  } catch (error) {
    if (!(error instanceof Error && "path" in error)) throw malformed();
    throw new SourceboundError("usage", `DATABASE_URL names ${error.path}, which cannot be read. Check the path.`);
  }
}

function malformed(): SourceboundError {
  const form = "DATABASE_URL must have the form postgres://USER:PASSWORD@HOST:PORT/DATABASE.";
  return new SourceboundError("usage", `${form} Percent-encode any @, /, ?, # or % within a part.`);
}

const WAYS_OUT: Record<string, string> = {
  "3D000": "Create it with createdb, or name another in DATABASE_URL.",
  "42501": "Let this user create schemas, with GRANT CREATE ON DATABASE.",
  "53300": "Raise max_connections, or start fewer workers.",
};

/** A failure to connect or to set the database up, with the way out. */
export function cannotUse(place: string, failure: unknown): SourceboundError {
  if (failure instanceof SourceboundError) return failure;
  const cause: unknown = failure instanceof AggregateError ? failure.errors[0] : failure;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  const isLost = isConnectionLost(cause);
  const wayOut = WAYS_OUT[code] ?? (isLost ? "Start it, or check DATABASE_URL." : "Check DATABASE_URL.");
  const problem = `Cannot use PostgreSQL at ${place}: ${messageOf(cause).replace(/\.$/, "")}.`;
  return new SourceboundError(isLost ? "unavailable" : "usage", `${problem} ${wayOut}`, { cause });
}
