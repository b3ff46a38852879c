import { asFlags, startCli } from "./cli.js";

/**
 * A real `sourcebound worker`, once it is ready. `options` are settings and its own flags.
 * It calls the model with `name` as its key, so `workerOf(call)` tells who made a call.
 */
export async function startWorker(name, { databaseUrl, ...options }, how = {}) {
  const env = { ...how.env, DATABASE_URL: databaseUrl, OPENAI_API_KEY: name };
  const worker = startCli(["worker", ...asFlags(options)], { ...how, env });
  await worker.said(/^Working on/, "stdout");
  return {
    ...worker,
    async [Symbol.asyncDispose]() {
      worker.child.kill("SIGKILL");
      await worker.exited;
    },
  };
}

export const workerOf = (call) => call.headers.authorization?.replace("Bearer ", "");
