// Whose key the model's key is. OPENAI_API_KEY often holds another server's, and must then never reach OpenAI.
import { SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";

export interface ModelProvider {
  /** As in `--model NAME:…`. */
  name: string;
  label: string;
  address: string;
  keyVariable: string;
  /** The variables by which its own clients are pointed at another server. */
  addressVariables: string[];
}

/** Whether the settings send the run's model calls to this provider, whose API is at `base`. */
export function servesModel({ name }: ModelProvider, base: string, { model, baseUrl }: Settings): boolean {
  if (model === "none") return false;
  if (baseUrl) return isSameServer(baseUrl, base);
  // "ft:" begins the name of one of OpenAI's fine-tuned models.
  return (/^(?!ft:)([^:]+):/.exec(model ?? "")?.[1] ?? "openai") === name;
}

/** The key that is known to be this provider's, or undefined. */
export function ownKeyOf(provider: ModelProvider, base: string, settings: Settings): string | undefined {
  const { env, apiKey, baseUrl } = settings;
  const { name, keyVariable, addressVariables } = provider;
  const isRedirected = addressVariables.some((variable) => env[variable]?.trim() && !isSameServer(env[variable], base));
  const inVariable = isRedirected ? undefined : env[keyVariable]?.trim() || undefined;
  if (baseUrl && isSameServer(baseUrl, base)) return name === "openai" ? apiKey : (inVariable ?? apiKey);
  if (baseUrl) return inVariable === apiKey ? undefined : inVariable;
  return name === "openai" && !isRedirected && servesModel(provider, base, settings) ? apiKey : inVariable;
}

/** That key, or an error that says why there is none. */
export function requireOwnKey(provider: ModelProvider, base: string, settings: Settings): string {
  const { name, label, address, keyVariable } = provider;
  // A project's .env could otherwise send the user's key anywhere.
  if (base !== address && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(base).hostname)) {
    const variable = `SOURCEBOUND_${name.toUpperCase()}_URL`;
    throw new SourceboundError("usage", `${variable} may name only this machine, since it is sent ${keyVariable}.`);
  }
  const key = ownKeyOf(provider, base, settings);
  if (key && /^[!-~]+$/.test(key)) return key;
  if (key) throw new SourceboundError("key", `${keyVariable} holds characters that no key has. Copy it again.`);
  if (!settings.env[keyVariable]?.trim())
    throw new SourceboundError("key", `${label} needs a key. Set ${keyVariable}.`);
  const wayOut = "Name that server with --base-url alone, and put its key (or any word) in SOURCEBOUND_API_KEY.";
  throw new SourceboundError(
    "usage",
    `${keyVariable} is in use for another server, so ${label} is not sent it. ${wayOut}`,
  );
}

function isSameServer(one: string, other: string): boolean {
  const origin = URL.parse(one.trim())?.origin;
  return origin !== undefined && origin === URL.parse(other)?.origin;
}
