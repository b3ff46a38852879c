import { z } from "zod";
import { count, dollars, duration, listOf, name } from "../config/fields.js";

export const Scope = z.enum(["read", "research", "admin"], { error: "read, research or admin" });
export type Scope = z.infer<typeof Scope>;

const CENTURY_SECONDS = 36_500 * 86_400;
const NAME = { error: "one line of at most 80 characters" };

export const NewKey = z.strictObject({
  name: name.regex(/^\P{Cc}{1,80}$/u, NAME).describe("Who or what the key is for"),
  scopes: listOf(Scope)
    .refine((scopes) => scopes.length > 0, { error: "at least one scope" })
    .default(["read", "research"])
    .describe("What it may do"),
  expiresIn: duration
    .refine((seconds) => seconds <= CENTURY_SECONDS, { error: "a time of at most 36500d" })
    .optional()
    .describe("How long it lasts: seconds, or 12h, 90d"),
  rate: count(1, 1e6).default(600).describe("The most requests in a minute"),
  monthlyBudget: dollars.optional().describe("The most dollars in a calendar month"),
  monthlyTokens: count(0, 1e12).optional().describe("The most tokens in a calendar month"),
});
export type NewKey = z.infer<typeof NewKey>;

/** All that is kept of a key, besides its hash. Its id is the owner of what is made with it. */
export const AccessKey = z.object({
  id: z.string(),
  name: z.string(),
  status: z.enum(["active", "expired", "revoked"]),
  scopes: z.array(Scope),
  rate: z.number(),
  monthlyBudget: z.number().nullable(),
  monthlyTokens: z.number().nullable(),
  createdAt: z.string(),
  expiresAt: z.string().nullable(),
  lastUsedAt: z.string().nullable(),
});
export type AccessKey = z.infer<typeof AccessKey>;
