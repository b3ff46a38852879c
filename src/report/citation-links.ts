import type { Source } from "../state/result.js";
import { escapeMarkdown } from "./escape.js";
import type { Labels } from "./labels.js";
import { pageUrl } from "./links.js";
import { qualifiersOf } from "./parts/phrases.js";
import type { Node } from "./tree/nodes.js";
import { linkTarget, writeNodes } from "./tree/write-markdown.js";

interface LinkingWriter {
  write(nodes: Node[]): string;
  /** The addresses of all that has been cited so far. */
  definitions(): string;
}

/**
 * Writes a citation as `[[3]]`: brackets around a reference link, whose address is defined further down.
 * Rendered, that is a clickable [3]; raw, no address interrupts the sentence.
 */
export function createLinkingWriter(sources: Map<number, Source>, labels: Labels): LinkingWriter {
  const addresses = new Map<string, string>();
  return {
    write: (nodes) =>
      writeNodes(nodes, {
        citation(run) {
          const source = sources.get(run.id);
          if (!source) return "";
          const label = escapeMarkdown([run.id, ...qualifiersOf(run, source, labels)].join(", "));
          const url = pageUrl(source.url, run.passages?.[0]?.page);
          if (!url) return `[${label}]`;
          addresses.set(label, url);
          return `[[${label}]]`;
        },
      }),
    definitions() {
      const sorted = [...addresses].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
      // Some viewers refuse a file: address, and with it every definition after it in the same block.
      const isFile = ([, url]: [string, string]): number => Number(url.startsWith("file:"));
      const lines = sorted
        .sort((a, b) => isFile(a) - isFile(b))
        .map(([label, url]) => `[${label}]: ${linkTarget(url)}`);
      return lines.join("\n");
    },
  };
}
