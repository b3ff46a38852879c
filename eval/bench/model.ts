// A scripted model whose replies are as long as a real one's, and whose delay grows with its tokens.
import { setTimeout as sleep } from "node:timers/promises";
import { serveModel } from "../../test/support/model.js";
import { fenced, planOf } from "../../test/support/scripted-model.js";
import { chance } from "./pages.js";

const PACE = { firstTokenMs: 200, inputTokenMs: 0.05, outputTokenMs: 5 };
const FACTS_PER_PAGE = 5;
const SECTION_WORDS = 300;
/** The plain agent's report is as long as all our sections together. */
const SUB_QUESTIONS = ["history and origins", "prices and costs", "health and safety risks", "people and companies"];

interface Call {
  task: string;
  system: string;
  user: string;
  tokens: number;
}

export interface TimedCall {
  task: string;
  tokens: number;
  delayMs: number;
}

export interface Model extends AsyncDisposable {
  baseUrl: string;
  /** In order of arrival. */
  calls: TimedCall[];
}

function sentencesIn(lines: string[]): string[] {
  const prose = lines.filter((line) => !/^(Source: |## |Links: )/.test(line));
  const sentences = prose.flatMap((line) => line.split(/(?<=[.!?]) /));
  const whole = sentences.filter(({ length }) => length > 60 && length < 300);
  return whole.length > 0 ? whole : sentences.filter(({ length }) => length > 15 && length < 300);
}

function takeNotes(lines: string[]): object {
  const quotes = sentencesIn(lines)
    .sort((a, b) => chance(a) - chance(b))
    .slice(0, FACTS_PER_PAGE);
  const facts = quotes.map((quote, i) => ({
    subQuestion: 1 + Math.floor(chance(quote, "part") * SUB_QUESTIONS.length),
    quote,
    statement: i % 2 === 1 ? reword(quote) : "",
    figure: null,
  }));
  const remarks = { assumptions: ["It may be out of date"], biasSignals: [], missing: ["Recent figures"], leads: [] };
  return { facts, summary: "A web page that touches on several of the sub-questions.", ...remarks, confidence: 0.7 };
}

/** No longer a quote, so that every claim costs a model's judgement. */
function reword(sentence: string): string {
  const words = sentence.replace(/[.!?|[\]]/g, "").split(" ");
  return `Reportedly ${words
    .filter((_, i) => i % 4 !== 3)
    .slice(0, 20)
    .join(" ")}`;
}

function writeSection({ user }: Call): string {
  const sentences: string[] = [];
  let id: string | undefined;
  for (const line of fenced(user)) {
    id = /^\[(\d+)\]/.exec(line)?.[1] ?? id;
    const quote = /^[- ] "(.*)"/.exec(line)?.[1];
    if (quote && sentences.join(" ").split(" ").length < SECTION_WORDS) sentences.push(`${reword(quote)} [${id}].`);
  }
  return sentences.join(" ");
}

function judge({ user }: Call): object {
  const claims = [...user.matchAll(/^│ Claim (\d+) \(passages (\d+)[^:]*: Reportedly (.{0,50})/gm)];
  const ruling = ([, claim, passage, quote]: string[]) => ({ claim, passage, quote, verdict: "supported", reason: "" });
  return { rulings: claims.map(ruling) };
}

const queriesOn = (topic: string, ...angles: string[]): string[] => angles.map((angle) => `${topic} ${angle}`);

const REPLIES: Record<string, (call: Call) => object | string> = {
  plan() {
    const plan = planOf(...SUB_QUESTIONS);
    for (const part of plan.subQuestions) part.queries = queriesOn(part.heading, "overview", "evidence");
    return plan;
  },
  notes: ({ user }) => takeNotes(fenced(user)),
  gaps: () => ({
    gaps: SUB_QUESTIONS.map((topic, i) => ({
      subQuestion: i + 1,
      missing: `Criticism of ${topic}`,
      queries: queriesOn(topic, "criticism", "recent"),
    })),
  }),
  section: writeSection,
  frame({ user }) {
    const cited = sentencesIn(fenced(user)).filter((sentence) => /\[\d+\]/.test(sentence));
    return { answer: cited.slice(0, 3).join(" "), conclusion: cited.slice(-3).join(" ") };
  },
  judge,
  /** The plain agent's calls: a summary as long as our notes on that page, then a report. */
  other: ({ system, user }) =>
    system.startsWith("Summarise") ? takeNotes(user.split("\n")) : "word ".repeat(SECTION_WORDS * SUB_QUESTIONS.length),
};

/** `pace` 0 turns the delays off. */
export async function serveTimedModel(pace: number): Promise<Model> {
  const calls: TimedCall[] = [];
  const timed = Object.entries(REPLIES).map(([task, write]) => [
    task,
    async (call: Call): Promise<string> => {
      const began = performance.now();
      const written = write(call);
      const reply = typeof written === "string" ? written : JSON.stringify(written);
      const outputTokens = Math.ceil(Buffer.byteLength(reply) / 4);
      const delayMs = PACE.firstTokenMs + call.tokens * PACE.inputTokenMs + outputTokens * PACE.outputTokenMs;
      calls.push({ task, tokens: call.tokens + outputTokens, delayMs });
      await sleep(Math.max(0, delayMs * pace - (performance.now() - began)));
      return reply;
    },
  ]);
  const server = await serveModel(Object.fromEntries(timed));
  return { baseUrl: server.url("/v1"), calls, [Symbol.asyncDispose]: server[Symbol.asyncDispose] };
}
