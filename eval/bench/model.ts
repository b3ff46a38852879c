// A scripted model whose replies are as long as a real one's, and whose delay grows with its tokens.
import { setTimeout as sleep } from "node:timers/promises";
import { EFFORT_PRESETS } from "../../src/config/effort.js";
import { serveModel } from "../../test/support/model.js";
import { fenced, numbered, planOf } from "../../test/support/scripted-model.js";
import { chance } from "./pages.js";

const PACE = { firstTokenMs: 200, inputTokenMs: 0.05, outputTokenMs: 5 };
const NOTES_PER_CALL = 5;
const OPENING_WORDS = 100;
const SENTENCE_WORDS = 20;
const SUB_QUESTIONS = ["history and origins", "prices and costs", "health and safety risks", "people and companies"];

interface Call {
  task: string;
  system: string;
  user: string;
  tokens: number;
}

/** A passage or a note, as a prompt numbers it. */
interface Entry {
  id: number;
  text: string;
}

export interface TimedCall {
  task: string;
  prompt: string;
  tokens: number;
  delayMs: number;
}

export interface Model extends AsyncDisposable {
  baseUrl: string;
  /** In order of arrival. */
  calls: TimedCall[];
}

const wordsOf = (text: string, count: number): string[] => text.match(/[\p{L}\p{N}]+/gu)?.slice(0, count) ?? [];

function takeNotes(passages: Entry[]): object {
  const chosen = passages.toSorted((a, b) => chance(a.text) - chance(b.text)).slice(0, NOTES_PER_CALL);
  const notes = chosen.map(({ id, text }) => ({
    passage: id,
    subQuestion: 1 + Math.floor(chance(text, "part") * SUB_QUESTIONS.length),
    point: wordsOf(text, 25).join(" "),
  }));
  return { notes, status: "", readNext: [], leads: [] };
}

function outline({ user }: Call): object {
  const total = Number(/(?:at most|must have) (\d+) words/.exec(user)?.[1]);
  const words = Math.round((total - OPENING_WORDS) / SUB_QUESTIONS.length);
  const notes: Entry[] = numbered(user);
  const sections = SUB_QUESTIONS.map((heading, i) => ({
    heading,
    instructions: `Cover ${heading}. `.repeat(8),
    notes: notes.filter((_, n) => n % SUB_QUESTIONS.length === i).map(({ id }) => id),
    words,
  }));
  return { thesis: "It is a mixed picture. ".repeat(16), title: "Findings", openingWords: OPENING_WORDS, sections };
}

/** No sentence is a quote, and each cites a passage, so that every claim costs a model's judgement. */
function writeProse(passages: Entry[], words: number): string {
  const sentences = Array.from({ length: Math.round(words / SENTENCE_WORDS) }, (_, i) => {
    const { id, text } = passages[i % passages.length] ?? { id: 0, text: "" };
    const from = Math.floor(i / passages.length) * 5;
    const kept = wordsOf(text, 200).filter((_, n) => n >= from && n % 4 !== 3);
    return `Reportedly ${kept.slice(0, SENTENCE_WORDS - 1).join(" ")} [${id}].`;
  });
  return sentences.join(" ");
}

function judge({ user }: Call): object {
  const claims = [...user.matchAll(/^│ Claim (\d+) \(passages (\d+)[^:]*: (.*)/gm)];
  const rulings = claims.map(([, claim, passage, text = ""]) => ({
    claim,
    passage,
    quote: wordsOf(text, 7).slice(1).join(" "),
    verdict: text.includes("Reportedly") ? "supported" : "unsupported",
    reason: "",
  }));
  return { rulings, answering: [1] };
}

const queriesOn = (topic: string, ...angles: string[]): string[] => angles.map((angle) => `${topic} ${angle}`);

const REPLIES: Record<string, (call: Call) => object | string> = {
  plan() {
    const plan = planOf(...SUB_QUESTIONS);
    for (const part of plan.subQuestions) part.queries = queriesOn(part.heading, "overview", "evidence");
    return plan;
  },
  notes: ({ user }) => takeNotes(numbered(user)),
  gaps: () => ({
    gaps: SUB_QUESTIONS.map((topic, i) => ({
      subQuestion: i + 1,
      missing: `Criticism of ${topic}`,
      queries: queriesOn(topic, "criticism", "recent"),
    })),
  }),
  outline,
  section: ({ user }) => writeProse(numbered(user), Number(/Write about (\d+) words/.exec(user)?.[1])),
  frame: ({ user }) => ({ answer: writeProse(numbered(user), OPENING_WORDS), sections: [] }),
  form: () => ({ rewrites: [], unmet: [] }),
  edit({ user }) {
    const parts = fenced(user.split("Unused notes:")[0])
      .join("\n")
      .split(/^Part \d+ .*\n(?:## .*\n)?/m)
      .slice(1);
    return { weaknesses: [], rewrites: parts.map((markdown, i) => ({ part: i + 1, reason: "", markdown })), unmet: [] };
  },
  judge,
  conflicts: () => ({ conflicts: [] }),
  mend: () => ({ statements: [] }),
  /** The plain agent's calls: a summary as long as our notes on a page, then a report as long as ours. */
  other: ({ system, user }) =>
    system.startsWith("Summarise")
      ? takeNotes(user.split(/\n{2,}/).map((text, id) => ({ id, text })))
      : "word ".repeat(EFFORT_PRESETS.standard.maxWords),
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
      calls.push({ task, prompt: call.user, tokens: call.tokens + outputTokens, delayMs });
      await sleep(Math.max(0, delayMs * pace - (performance.now() - began)));
      return reply;
    },
  ]);
  const server = await serveModel(Object.fromEntries(timed));
  return { baseUrl: server.url("/v1"), calls, [Symbol.asyncDispose]: server[Symbol.asyncDispose] };
}
