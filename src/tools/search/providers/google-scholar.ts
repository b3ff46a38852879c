import { messageOf, SourceboundError } from "../../../common/errors.js";
import { loadPeer } from "../../../common/load-peer.js";
import type { Settings } from "../../../config/settings.js";
import { keyOf } from "../define-provider.js";
import { failureOf, hide } from "../failure.js";
import { invokeSearch } from "../langchain.js";
import { readOutput } from "../langchain-output.js";
import type { Provider } from "../provider.js";
import { diagnoseSerpApi, SERPAPI_KEYS, SERPAPI_USD } from "./serpapi.js";

const name = "google-scholar";
const SERVICE = { label: "Google Scholar through SerpAPI", keyVariables: SERPAPI_KEYS };

/** The tool from @langchain/community, which is loaded on first use. */
export function googleScholar(settings: Settings): Provider {
  const key = keyOf(SERVICE, settings);
  return {
    name,
    identity: [name],
    cacheable: true,
    rules: { maxCharacters: 256 },
    price: () => SERPAPI_USD,
    async search({ text }, signal) {
      const { SERPGoogleScholarAPITool } = await loadPeer(
        () => import("@langchain/community/tools/google_scholar"),
        `--search ${name}`,
        // With that flag, npm would remove the peers that it had installed unasked.
        "--legacy-peer-deps @langchain/community @langchain/core @langchain/langgraph",
      );
      const tool = new SERPGoogleScholarAPITool({ apiKey: key });
      const output = await invokeSearch(tool, text, signal).catch((error: unknown) => {
        throw explain(error, key);
      });
      // A result without a link is a bare citation, and its snippet is no source.
      return { found: readOutput(output, name).filter(({ content }) => content === undefined) };
    },
  };
}

/** The tool gives the status only within its message. */
function explain(cause: unknown, key: string): SourceboundError {
  const text = hide(messageOf(cause), [key]);
  const status = Number(/^Got (\d{3})/.exec(text)?.[1]);
  if (!status) return new SourceboundError("unavailable", `${SERVICE.label} failed: ${text.split("\n")[0]}`, { cause });
  const reply = { status, text, json: text, headers: new Headers() };
  return failureOf(reply, { ...SERVICE, key }, diagnoseSerpApi(reply));
}
