// What every store must do. Each test runs on SQLite and on PostgreSQL.
import { describeStores } from "../support/stores.js";
import { accessContract } from "./contract/access.js";
import { contentContract } from "./contract/content.js";
import { jobsContract } from "./contract/jobs.js";
import { memoryContract } from "./contract/memory.js";
import { moneyContract } from "./contract/money.js";
import { runsContract } from "./contract/runs.js";
import { threadsContract } from "./contract/threads.js";

describeStores((emptyStore) => {
  contentContract(emptyStore);
  runsContract(emptyStore);
  threadsContract(emptyStore);
  jobsContract(emptyStore);
  moneyContract(emptyStore);
  accessContract(emptyStore);
  memoryContract(emptyStore);
});
