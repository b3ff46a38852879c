import { z } from "zod";
import { count, listOf } from "../config/fields.js";

export const Rating = z.enum(["good", "bad"], { error: "good or bad" });
export type Rating = z.infer<typeof Rating>;

const claimNumbers = listOf(count(1, 1e6));

/** What a person says of a run. Claims are numbered from 1, in the order of the result's `claims`. */
export const Feedback = z.strictObject({
  rating: Rating.nullable().optional().describe("Replaces any earlier rating; null withdraws it"),
  wrong: claimNumbers.optional().describe("The claims to mark wrong, numbered from 1 in report order"),
  unmark: claimNumbers.optional().describe("The claims whose mark to take off"),
});
export type Feedback = z.infer<typeof Feedback>;

/** All that has been said of a run so far. */
export const RunFeedback = z.object({
  runId: z.string(),
  rating: Rating.nullable(),
  claims: z.array(z.object({ number: z.number(), text: z.string(), wrong: z.boolean() })),
});
export type RunFeedback = z.infer<typeof RunFeedback>;

/** A claim that was marked wrong, and the passages that say the same. */
export const WrongClaim = z.object({ text: z.string(), quotes: z.array(z.string()) });
export type WrongClaim = z.infer<typeof WrongClaim>;

export const DomainTally = z.object({
  domain: z.string(),
  runs: z.number().describe("The reports with checked claims that cite it"),
  supported: z.number().describe("Claims that it supported"),
  unsupported: z.number().describe("Claims that cited it and were unsupported or contradicted"),
  ratedGood: z.number().describe("Reports that cite it and were rated good"),
  ratedBad: z.number(),
  markedWrong: z.number().describe("Claims that it backed and that were marked wrong"),
});
export type DomainTally = z.infer<typeof DomainTally>;

export const DomainRecord = DomainTally.extend({
  good: z.number().describe("The weight of what speaks for it"),
  bad: z.number().describe("The weight of what speaks against it"),
  score: z.number().describe("Where this record takes a page that starts at a quality of 0.5"),
});
export type DomainRecord = z.infer<typeof DomainRecord>;
