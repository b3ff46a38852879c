import { SourceboundError } from "./errors.js";
import { isThisMachine } from "./is-this-machine.js";

type Variables = Readonly<Record<string, string | undefined>>;

/** As undici's `EnvHttpProxyAgent` takes them. */
export interface Proxies {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

/** What the usual proxy variables say of a request to `url`. */
export function proxiesFor(url: string, env: Variables): Proxies {
  const named = (name: string): string => proxyVariable(env, name) ?? proxyVariable(env, "ALL_PROXY") ?? "";
  const proxies = {
    httpProxy: named("HTTP_PROXY"),
    httpsProxy: named("HTTPS_PROXY"),
    noProxy: env.no_proxy || env.NO_PROXY || "",
  };
  // What is meant for this machine, such as a prompt for a local model, must not leave it.
  return isThisMachine(URL.parse(url)?.hostname ?? "") ? { httpProxy: "", httpsProxy: "", noProxy: "*" } : proxies;
}

function proxyVariable(env: Variables, name: string): string | undefined {
  const value = (env[name.toLowerCase()] || env[name])?.trim();
  if (!value) return undefined;
  const address = value.includes("://") ? value : `http://${value}`;
  if (/^(https?|socks5?):$/.test(URL.parse(address)?.protocol ?? "")) return address;
  throw new SourceboundError("usage", `${name} must be an address such as http://proxy.example.org:3128.`);
}
