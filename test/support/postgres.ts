import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import pg from "pg";
import { needs } from "./optional.js";

const DEBIAN = "/usr/lib/postgresql";
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
const initdb = needs(
  "initdb",
  versions.map((version) => join(DEBIAN, version, "bin")),
);

/** For `describe.skipIf(!hasPostgres)`. */
export const hasPostgres = Boolean(initdb);

/** PostgreSQL refuses to run as root. */
function ordinaryUser() {
  if (process.getuid?.() !== 0) return {};
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  return { uid, gid };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs one statement on a connection of its own, and returns the rows. */
export async function ask(url, statement, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(statement, values)).rows;
  } finally {
    await client.end();
  }
}

/** A throwaway PostgreSQL cluster on a free loopback port. It writes through to the disk only if `durable`. */
export async function startPostgres({ durable = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sourcebound-postgres-"));
  const user = ordinaryUser();
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const how = { ...user, cwd: folder, env: { ...process.env, LC_ALL: "C" } };
  const password = randomBytes(12).toString("hex");
  writeFileSync(join(folder, "password"), password, { mode: 0o644 });
  const cluster = ["--pgdata=data", "--username=tester", "--pwfile=password", "--auth=scram-sha-256"];
  execFileSync(initdb, [...cluster, "--encoding=UTF8", "--no-sync"], how);

  const port = await freePort();
  const urlOf = (database) => `postgres://tester:${password}@127.0.0.1:${port}/${database}`;
  const program = join(dirname(realpathSync(initdb)), "postgres");
  const flags = ["-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", "", "-c", `fsync=${durable}`];
  // The stores of earlier tests keep their idle connections for a while.
  flags.push("-c", "max_connections=400");
  let server;
  let databases = 0;

  function start() {
    server = spawn(program, flags, { ...how, stdio: ["ignore", "ignore", "pipe"] });
    return new Promise((resolve, reject) => {
      let log = "";
      server.stderr.setEncoding("utf8").on("data", (text) => {
        log = log.slice(-2000) + text;
        if (log.includes("ready to accept connections")) resolve();
      });
      server.on("close", () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    });
  }

  /** Ends every session, as a restart does. SIGQUIT is a crash. */
  async function stop(signal = "SIGINT") {
    if (server.exitCode === null && server.kill(signal)) await once(server, "exit");
  }

  const abandon = () => server.kill("SIGQUIT");
  process.on("exit", abandon);
  await start();

  return {
    password,
    urlOf,
    start,
    stop,
    /** The address of a new, empty database. */
    async freshDatabase(clauses = "") {
      const name = `test_${++databases}`;
      await ask(urlOf("postgres"), `CREATE DATABASE ${name} ${clauses}`);
      return urlOf(name);
    },
    async [Symbol.asyncDispose]() {
      process.off("exit", abandon);
      await stop("SIGQUIT");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
