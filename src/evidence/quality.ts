import type { Publication } from "../state/document.js";
import { isOwnDocument, isWithin } from "../text/url.js";
import { kindOf, type Signal } from "./source-kinds.js";

export interface RatedPage {
  url: string;
  title: string;
  publication?: Publication;
  /** Absent for a search hit, which is rated by its address and title. */
  markdown?: string;
}

export interface RatingOptions {
  raiseDomain: readonly string[];
  lowerDomain: readonly string[];
  timeSensitive: boolean;
  /** ISO 8601. */
  today: string;
  /** How often the domain has proved good or bad before. */
  record?: { good: number; bad: number };
}

const DOMAIN_STEP = 0.3;
/** A domain's record weighs as much as its starting score once it has this many entries. */
const RECORD_INERTIA = 10;
const YEAR_MS = 365.25 * 24 * 3600 * 1000;

const PROMOTIONAL_TITLE =
  /\b(?:top \d+|\d+ best|best .{1,40} (?:of|in|for) 20\d\d|coupons?|promo codes?|buy now|\d+% off|you won['’]t believe|sponsored)\b/i;
const PROMOTIONAL_PATH = /\/(?:sponsored|advertorial|partner-content|deals|coupons?|shop|affiliate)(?:\/|$)/i;
const SALES_TALK =
  /\b(?:buy now|order now|add to cart|free trial|book a demo|request a demo|affiliate links?|earn a commission|limited[- ]time offer|sponsored (?:by|content|post)|promo code|sign up today)\b/gi;
const RECYCLED =
  /\b(?:originally (?:published|appeared) (?:on|in|at|by)|(?:reposted|republished|reprinted) (?:from|with))\b/i;
const REFERENCES = /^#{1,4} (?:\d+\.? )?(?:references|bibliography|works cited|literatur|参考文献)\s*$/im;

/** How far a source can be relied on, from 0 to 1, and why. */
export function rateSource(page: RatedPage, options: RatingOptions): { quality: number; qualityReasons: string[] } {
  if (page.publication?.retracted) return { quality: 0, qualityReasons: ["retracted"] };

  const signals = [kindOf(page), ...contentSignals(page), ...ageSignals(page, options)];
  signals.push(...recordSignals(total(signals), options), ...userSignals(page, options));
  return { quality: Math.round(total(signals) * 100) / 100, qualityReasons: signals.map(({ reason }) => reason) };
}

function total(signals: Signal[]): number {
  const sum = signals.reduce((score, { points }) => score + points, 0);
  return Math.min(1, Math.max(0.05, sum));
}

function contentSignals({ url, title, publication, markdown = "" }: RatedPage): Signal[] {
  if (isOwnDocument(url)) return [];
  const ends = markdown.length > 20_000 ? `${markdown.slice(0, 10_000)}\n${markdown.slice(-10_000)}` : markdown;
  const salesPhrases = new Set(ends.toLowerCase().match(SALES_TALK));
  const path = URL.parse(url)?.pathname ?? "";
  const signals: Signal[] = [];
  if (PROMOTIONAL_TITLE.test(title) || PROMOTIONAL_PATH.test(path) || salesPhrases.size >= 2) {
    signals.push({ points: -0.2, reason: "reads as promotional" });
  }
  if (RECYCLED.test(ends)) signals.push({ points: -0.1, reason: "republished from elsewhere" });
  if (REFERENCES.test(markdown)) signals.push({ points: 0.05, reason: "lists its references" });
  if (publication?.authors?.length && publication.published) {
    signals.push({ points: 0.05, reason: "names its author and date" });
  }
  return signals;
}

function ageSignals({ publication }: RatedPage, { timeSensitive, today }: RatingOptions): Signal[] {
  const age = (Date.parse(today) - Date.parse(publication?.published ?? "")) / YEAR_MS;
  if (!timeSensitive || Number.isNaN(age) || age < -0.1) return [];
  if (age < 1) return [{ points: 0.05, reason: "published within the last year" }];
  const years = Math.floor(age);
  if (years < 2) return [];
  return [{ points: -Math.min(0.3, 0.05 * years), reason: `${years} years old, on a question that changes with time` }];
}

function recordSignals(start: number, { record }: RatingOptions): Signal[] {
  if (!record || record.good + record.bad <= 0) return [];
  const { good, bad } = record;
  const points = movedByRecord(start, record) - start;
  return [{ points, reason: `this domain's record: ${Math.round(good)} good, ${Math.round(bad)} bad` }];
}

export function movedByRecord(start: number, { good, bad }: { good: number; bad: number }): number {
  return (start * RECORD_INERTIA + good) / (RECORD_INERTIA + good + bad);
}

function userSignals({ url }: RatedPage, { raiseDomain, lowerDomain }: RatingOptions): Signal[] {
  // With example.com lowered and docs.example.com raised, the closer match decides.
  const closest = (domains: readonly string[]): number =>
    Math.max(0, ...domains.filter((domain) => isWithin(url, [domain])).map((domain) => domain.length));
  const [raised, lowered] = [closest(raiseDomain), closest(lowerDomain)];
  if (raised > lowered) return [{ points: DOMAIN_STEP, reason: "a domain that you raised" }];
  return lowered > 0 ? [{ points: -DOMAIN_STEP, reason: "a domain that you lowered" }] : [];
}
