// What the runs in fixtures/ were made with. It needs no server and no folder, so they hold no port and no path.
import { SimpleChatModel } from "@langchain/core/language_models/chat_models";
import { gap, outlineOf, planOf, replyTo, taskOf } from "../support/scripted-model.js";

export const QUESTION = "What causes tides?";
export const SECRET = "sbk_fixture";

// With no web address, the text comes with the hit and nothing is fetched.
const page = (title, pageContent) => ({ pageContent, metadata: { title } });
const MOON = page("moon", "Tides are caused by the gravity of the Moon.");
const FUNDY = page("fundy", "The Bay of Fundy has tides with a range of 16 metres.");

const SCRIPT = {
  plan: planOf("tides gravity"),
  gaps: ({ user }) => (user.includes("16 metres") ? { gaps: [] } : gap("the highest tides", "Fundy range")),
};

/** A model and a retriever for a run of two rounds. `onTask` hears of each call to the model. */
export function keptWorld(onTask = (_task) => undefined) {
  class Scripted extends SimpleChatModel {
    _llmType() {
      return "scripted";
    }
    _call([system, user]) {
      const task = taskOf(system.text);
      onTask(task);
      return replyTo({ task, user: user.text }, SCRIPT);
    }
  }
  const search = { name: "shelf", invoke: async (query) => [query.includes("Fundy") ? FUNDY : MOON] };
  return { model: new Scripted({}), search };
}

export const DIRECTION = "Say where they are highest";

/** For the recorded homes, whose web is TIDES. With two sections, a run can stop with one of them written. */
export const TWO_PARTS = {
  ...SCRIPT,
  plan: ({ user }) => planOf("tides gravity", user.includes(DIRECTION) ? "Fundy range" : "spring tides"),
  outline: outlineOf({ Gravity: /gravity|Fundy/, Springs: /line up/ }),
  // A claim in the source's own words would never reach the judge.
  section: (_call, usual) => usual.replace("happen when", "come whenever"),
};
export const onePage = (_query, found) => found.slice(0, 1);
