import { similarity, terms } from "../text/terms.js";
import { isOwnDocument } from "../text/url.js";
import type { Finding } from "./page-index.js";

const SAME_TEXT = 0.85;
/** Two writers may hit on the same short sentence, but not on one with this many content words. */
const TOO_LONG_FOR_CHANCE = 14;
/** Such files are usually pages of one manual or notebook, where a PDF is usually a work of its own. */
const LOCAL_PAGE = /^(?:file:|retriever:documents\/).*\.(?:mdx?|markdown|html?|rst(?:\.txt)?)(?:\.gz)?$/i;

interface Voice {
  site: string;
  sentence: Set<string>;
  neighbours: Set<string>[];
  /** Its other sentences that are like the claim. */
  others: Set<string>[];
}

/** How many independent sites stand behind these findings. Pages of one site, and copies of one text, count once. */
export function countIndependent(findings: Finding[]): number {
  let groups: Voice[][] = [];
  for (const voice of findings.map(voiceOf)) {
    const joined = groups.filter((group) => group.some((other) => other.site === voice.site || isEcho(voice, other)));
    groups = [...groups.filter((group) => !joined.includes(group)), [voice, ...joined.flat()]];
  }
  return groups.length;
}

function voiceOf({ site, excerpts: [best, ...others] }: Finding): Voice {
  const neighbours = [best?.before, best?.after].flatMap((text) => (text ? new Set(terms(text)) : []));
  return {
    site: LOCAL_PAGE.test(site) ? "file:" : site,
    sentence: new Set(terms(best?.evidence.quote ?? "")),
    neighbours,
    others: others.map(({ evidence }) => new Set(terms(evidence.quote))),
  };
}

function isEcho(a: Voice, b: Voice): boolean {
  // One person's files are too close for chance: a folder often holds one work in several formats.
  if ([a, b].every(({ site }) => isOwnDocument(site))) return repeats(a, b) || repeats(b, a);
  if (similarity(a.sentence, b.sentence) < SAME_TEXT) return false;
  if (a.sentence.size >= TOO_LONG_FOR_CHANCE || a.neighbours.length + b.neighbours.length === 0) return true;
  return a.neighbours.some((ours) => b.neighbours.some((theirs) => similarity(ours, theirs) >= SAME_TEXT));
}

/** Formats cut sentences differently, so a copy's best match need not be the same sentence. */
function repeats(copy: Voice, { sentence }: Voice): boolean {
  return [copy.sentence, ...copy.others, ...copy.neighbours].some((own) => similarity(own, sentence) >= SAME_TEXT);
}
