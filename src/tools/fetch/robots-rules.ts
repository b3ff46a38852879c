// robots.txt as RFC 9309 defines it, and the Crawl-delay that many sites add.

interface Rule {
  allows: boolean;
  /** The text between its wildcards. */
  parts: string[];
  /** It ended in `$`. */
  isAnchored: boolean;
  length: number;
}

interface Group {
  agents: string[];
  rules: Rule[];
  /** Even an empty rule ends the list of agents. */
  hasRules: boolean;
}

export interface RobotsRules {
  allows(url: URL): boolean;
  crawlDelayMs: number;
}

/** Escaping one of these changes what an address means. */
const DELIMITER = /[%/?#&=]/;

/** The rules that a robots.txt gives the robot of this name: its own groups if it has any, or else those for `*`. */
export function parseRobots(text: string, robot: string): RobotsRules {
  const groups: Group[] = [];
  const delays = new Map<string, number>();
  for (const line of text.split(/[\r\n]+/)) {
    const [, field = "", rest = ""] = /^([a-z-]+)[ \t]*:([^#]*)/i.exec(line.trim()) ?? [];
    const [name, value] = [field.toLowerCase(), rest.trim()];
    const group = groups.at(-1);
    // No other line ends a group, be it Sitemap or Crawl-delay.
    if (name === "user-agent") {
      const agent = /^(\*(?!\S)|[\w-]*)/.exec(value)?.[0].toLowerCase() ?? "";
      if (!group || group.hasRules) groups.push({ agents: [], rules: [], hasRules: false });
      if (agent === robot || agent === "*") addOnce(groups.at(-1)?.agents ?? [], agent);
    } else if (group && (name === "allow" || name === "disallow")) {
      group.hasRules = true;
      if (value) group.rules.push(toRule(value, name === "allow"));
    } else if (group && name === "crawl-delay" && Number(value) >= 0) {
      for (const agent of group.agents) if (!delays.has(agent)) delays.set(agent, Number(value) * 1000);
    }
  }

  const agent = groups.some(({ agents }) => agents.includes(robot)) ? robot : "*";
  const rules = groups
    .filter(({ agents }) => agents.includes(agent))
    .flatMap((group) => group.rules)
    .sort((a, b) => b.length - a.length || Number(b.allows) - Number(a.allows));
  return {
    crawlDelayMs: delays.get(agent) ?? 0,
    allows(url) {
      if (url.pathname === "/robots.txt") return true;
      // `search` is empty after a bare question mark too.
      const query = url.search || (url.href.endsWith("?") ? "?" : "");
      const spellings = [url.pathname + query, url.pathname + query.replace(/%2F/gi, "/")].map(normalise);
      return rules.find((rule) => spellings.some((path) => matches(rule, path)))?.allows ?? true;
    },
  };
}

function addOnce(list: string[], item: string): void {
  if (!list.includes(item)) list.push(item);
}

function toRule(pattern: string, allows: boolean): Rule {
  const isAnchored = pattern.endsWith("$");
  const path = isAnchored ? pattern.slice(0, -1) : pattern;
  // In a query, a slash is the same whether it is escaped or not.
  const parts = path
    .replace(/\?.*/s, (query) => query.replace(/%2F/gi, "/"))
    .split("*")
    .map(normalise);
  return { allows, parts, isAnchored, length: parts.join("*").length + Number(isAnchored) };
}

/** One spelling for each octet: `%62` as `b`, `%c3%a9` and `é` as `%C3%A9`. */
function normalise(path: string): string {
  return path.replace(/%[\da-f]{2}|[^!-~]+/gi, (found) => {
    if (!found.startsWith("%")) return Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&");
    const character = String.fromCharCode(Number.parseInt(found.slice(1), 16));
    return /[!-~]/.test(character) && !DELIMITER.test(character) ? character : found.toUpperCase();
  });
}

/** Without a regular expression, which a pattern full of wildcards would keep busy for ever. */
function matches({ parts, isAnchored }: Rule, path: string): boolean {
  const [first = "", ...others] = parts;
  if (!path.startsWith(first)) return false;
  let position = first.length;
  for (const part of others) {
    const found = path.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  if (!isAnchored) return true;
  return others.length === 0 ? path === first : path.endsWith(others.at(-1) ?? "");
}
