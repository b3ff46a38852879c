import { readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";

const Brief = z.object({
  id: z.string(),
  /** Within the documentation folder. */
  folders: z.array(z.string()),
  brief: z.string(),
  /** `anchor` is a few words of the passage that states the fact. */
  facts: z.array(z.object({ fact: z.string(), anchor: z.string() })),
  analysis: z.array(z.string()),
  form: z.array(z.string()),
});
export type Brief = z.infer<typeof Brief>;

export function loadBriefs(dataFolder: string): Brief[] {
  return z.array(Brief).parse(JSON.parse(readFileSync(join(dataFolder, "briefs/manuals.json"), "utf8")));
}
