import type { Element } from "domhandler";
import { DomUtils } from "htmlparser2";
import { z } from "zod";
import { removeInvisible } from "../../text/invisible.js";

const MAX_CHARACTERS = 200_000;
const MAX_DEPTH = 20;

const Text = z.string().optional().catch(undefined);
const PersonOrOrganization = z.union([z.string(), z.object({ name: Text, "@id": Text })]).catch({});

/** The parts of a schema.org item that we use. Sites get any of them wrong, which costs only that part. */
const Item = z.object({
  "@id": Text,
  "@type": z.union([z.string(), z.array(z.string())]).catch(""),
  name: Text,
  headline: Text,
  description: Text,
  articleBody: Text,
  datePublished: Text,
  inLanguage: Text,
  creativeWorkStatus: Text,
  author: z.union([z.array(PersonOrOrganization), PersonOrOrganization]).optional(),
  publisher: PersonOrOrganization.optional(),
  isAccessibleForFree: z.unknown().optional(),
});
export type Item = z.infer<typeof Item>;

/** A page's JSON-LD blocks, less those that are broken or outsized. */
export function readJsonLd(declarations: Element[]): unknown[] {
  const blocks: unknown[] = [];
  let room = MAX_CHARACTERS;
  for (const script of declarations) {
    if (script.name !== "script" || !script.attribs.type?.toLowerCase().includes("ld+json")) continue;
    const source = DomUtils.textContent(script);
    if (source.length > room) continue;
    room -= source.length;
    try {
      // Raw line ends inside strings are the commonest mistake.
      blocks.push(cleaned(JSON.parse(source.replace(/[\t\r\n]/g, " ")), 0));
    } catch {
      // The page reads as well without it.
    }
  }
  return blocks.flat();
}

function cleaned(value: unknown, depth: number): unknown {
  if (typeof value === "string") return removeInvisible(value);
  if (typeof value !== "object" || value === null) return value;
  if (depth === MAX_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => cleaned(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, cleaned(item, depth + 1)]));
}

const Graph = z.object({ "@graph": z.array(z.unknown()) });

export function itemsOf(blocks: unknown[]): Item[] {
  return blocks
    .flatMap((block) => Graph.safeParse(block).data?.["@graph"] ?? [block])
    .flatMap((item) => Item.safeParse(item).data ?? []);
}

export function findItem(items: Item[], type: RegExp): Item | undefined {
  return items.find((item) => type.test(String(item["@type"])));
}

/** The names of authors or publishers, which may be given in place or by reference to another item. */
export function namesOf(parties: Item["author"], items: Item[]): string[] {
  const names = new Map(items.map((item) => [item["@id"], item.name]));
  return [parties ?? []].flat().flatMap((party) => {
    if (typeof party === "string") return party;
    return party.name ?? (party["@id"] && names.get(party["@id"])) ?? [];
  });
}
