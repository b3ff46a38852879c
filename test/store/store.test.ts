// What every store must do. Each test runs on SQLite, on PostgreSQL, and on the stand-in that is kept in memory.
import { describe } from "vitest";
import { keepInMemory } from "../../src/store/sqlite.js";
import { openStore } from "../../src/store/store.js";
import { freshHome } from "../support/services.js";
import { describeStores } from "../support/stores.js";
import { accessContract } from "./contract/access.js";
import { contentContract } from "./contract/content.js";
import { forksContract } from "./contract/forks.js";
import { jobsContract } from "./contract/jobs.js";
import { memoryContract } from "./contract/memory.js";
import { moneyContract } from "./contract/money.js";
import { runsContract } from "./contract/runs.js";
import { threadsContract } from "./contract/threads.js";

function storeContract(emptyStore) {
  contentContract(emptyStore);
  runsContract(emptyStore);
  threadsContract(emptyStore);
  jobsContract(emptyStore);
  moneyContract(emptyStore);
  accessContract(emptyStore);
  memoryContract(emptyStore);
  forksContract(emptyStore);
}

describeStores(storeContract);

describe("in memory", () =>
  storeContract(async () => {
    const home = freshHome();
    await keepInMemory(home);
    const store = await openStore({ home });
    return { ...store, twin: store };
  }));
