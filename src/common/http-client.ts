// Imported on first use, since it is slow to load and a run on folders alone never needs it.
export { EnvHttpProxyAgent, fetch } from "undici";
