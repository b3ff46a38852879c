import { z } from "zod";
import { hashOf } from "../common/hash.js";
import { type DomainTally, Rating, WrongClaim } from "../state/feedback.js";
import type { Query, Sql } from "./sql.js";

/** One report. A run's id alone would not do, since it is free for another question once the run is pruned. */
export interface ReportId {
  owner: string;
  runId: string;
  writtenAt: string;
}

export type Checks = Pick<DomainTally, "domain" | "supported" | "unsupported">;

/**
 * What people have said of reports, and how each domain has fared. It outlasts the runs that it came from.
 * Every entry is filed under its report and its cause, so that making it again changes nothing.
 */
export interface FeedbackLog {
  of(report: ReportId): Promise<{ rating: Rating | null; wrong: number[] }>;
  /** Null withdraws the rating. */
  rate(report: ReportId, rating: Rating | null, domains: string[]): Promise<void>;
  /** Null takes the mark off. */
  mark(report: ReportId, number: number, claim: WrongClaim | null, domains: string[]): Promise<void>;
  wrongClaims(owner: string): Promise<WrongClaim[]>;
  addChecks(report: ReportId, checks: Checks[]): Promise<void>;
  /** By domain. */
  tallies(owner: string): Promise<DomainTally[]>;
  /** Forgets one domain's record, or all, and says how many there were. Claims stay marked. */
  reset(owner: string, domain?: string): Promise<number>;
}

export function reportKey({ runId, writtenAt }: Omit<ReportId, "owner">): string {
  return hashOf([runId, writtenAt]);
}

/** Feedback on the report as a whole is filed as if on this claim, and the checks of its claims as if on that. */
const RATING = 0;
const CHECKS = -1;

const FeedbackRow = z.object({ claim: z.number(), body: z.string().transform((text): unknown => JSON.parse(text)) });
const total = z.coerce.number();
const TallyRow = z.object({
  domain: z.string(),
  runs: total,
  supported: total,
  unsupported: total,
  ratedGood: total,
  ratedBad: total,
  markedWrong: total,
});

interface Entry {
  domain: string;
  good: number;
  bad: number;
}

export function createFeedbackLog({ query, transaction }: Sql): FeedbackLog {
  function replace(report: ReportId, claim: number, said: unknown, entries: Entry[]): Promise<void> {
    const place = [report.owner, reportKey(report), claim];
    return transaction(`feedback ${report.owner}`, async (query) => {
      for (const table of ["feedback", "domain_entries"]) {
        await query(`DELETE FROM ${table} WHERE owner = ? AND report = ? AND claim = ?`, ...place);
      }
      if (said === null) return;
      await query("INSERT INTO feedback VALUES (?, ?, ?, ?)", ...place, JSON.stringify(said));
      await enter(query, report, claim, entries);
    });
  }

  return {
    async of(report) {
      const statement = "SELECT claim, body FROM feedback WHERE owner = ? AND report = ? ORDER BY claim";
      const rows = FeedbackRow.array().parse(await query(statement, report.owner, reportKey(report)));
      return {
        rating: Rating.optional().parse(rows.find(({ claim }) => claim === RATING)?.body) ?? null,
        wrong: rows.map(({ claim }) => claim).filter((claim) => claim !== RATING),
      };
    },
    rate(report, rating, domains) {
      const weights = { good: Number(rating === "good"), bad: Number(rating === "bad") };
      const entries = domains.map((domain) => ({ domain, ...weights }));
      return replace(report, RATING, rating, entries);
    },
    mark(report, number, claim, domains) {
      const entries = domains.map((domain) => ({ domain, good: 0, bad: 1 }));
      return replace(report, number, claim, entries);
    },
    async wrongClaims(owner) {
      const rows = await query(`SELECT claim, body FROM feedback WHERE owner = ? AND claim > ${RATING}`, owner);
      return rows.map((row) => WrongClaim.parse(FeedbackRow.parse(row).body));
    },
    addChecks(report, checks) {
      const entries = checks.map(({ domain, supported, unsupported }) => ({
        domain,
        good: supported,
        bad: unsupported,
      }));
      return transaction(`feedback ${report.owner}`, (query) => enter(query, report, CHECKS, entries));
    },
    async tallies(owner) {
      const sum = (column: string, cause: string): string => `SUM(CASE WHEN claim ${cause} THEN ${column} ELSE 0 END)`;
      const rows = await query(
        `SELECT domain, ${sum("1", `= ${CHECKS}`)} AS runs,
           ${sum("good", `= ${CHECKS}`)} AS supported, ${sum("bad", `= ${CHECKS}`)} AS unsupported,
           ${sum("good", `= ${RATING}`)} AS "ratedGood", ${sum("bad", `= ${RATING}`)} AS "ratedBad",
           ${sum("bad", `> ${RATING}`)} AS "markedWrong"
         FROM domain_entries WHERE owner = ? GROUP BY domain ORDER BY domain`,
        owner,
      );
      return TallyRow.array().parse(rows);
    },
    async reset(owner, domain) {
      const rows = await query(
        "DELETE FROM domain_entries WHERE owner = ? AND domain = COALESCE(?, domain) RETURNING domain",
        owner,
        domain ?? null,
      );
      return new Set(rows.map((row) => TallyRow.pick({ domain: true }).parse(row).domain)).size;
    },
  };
}

async function enter(query: Query, report: ReportId, claim: number, entries: Entry[]): Promise<void> {
  for (const { domain, good, bad } of entries) {
    const values = [report.owner, reportKey(report), claim, domain, good, bad];
    await query("INSERT INTO domain_entries VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING", ...values);
  }
}
