// A stand-in for a model's judgement. It answers each of our prompts from what that prompt holds.
import { splitSentences } from "../../src/text/sentences.js";
import { terms } from "../../src/text/terms.js";

const TASKS = {
  plan: "You plan research",
  notes: "You take notes",
  gaps: "You review research",
  section: "You write one section",
  frame: "You write the opening",
  judge: "You check claims",
  rerank: "You choose which",
  memory: "Answer the question from",
  summary: "You summarise",
  translate: "You translate",
  describe: "Describe this figure",
  transcribe: "Transcribe this",
};

export const taskOf = (system) => Object.keys(TASKS).find((task) => system.startsWith(TASKS[task])) ?? "other";

/** The lines that the prompt fenced as untrusted. */
export const fenced = (user) => user.split("\n").flatMap((line) => (line.startsWith("│") ? line.slice(2) : []));

const questionIn = (user) => /^Question: (.*)$/m.exec(user)?.[1] ?? "";

/** A plan with one sub-question for each query. */
export const planOf = (...queries) => ({
  title: "Findings",
  language: "en",
  subQuestions: queries.map((query) => ({ text: `${query}?`, heading: query, intent: "evidence", queries: [query] })),
});

export const gap = (missing, ...queries) => ({ gaps: [{ subQuestion: 1, missing, queries }] });

function takeNotes({ user }) {
  const parts = [...user.matchAll(/^(\d+)\. (.*)$/gm)].map(([, id, text]) => ({
    id: Number(id),
    wanted: new Set(terms(text)),
  }));
  const lines = fenced(user).filter((line) => !/^(Source: |## |Links: |\[…\])/.test(line));
  const facts = lines.flatMap(splitSentences).flatMap(({ text }) => {
    const shared = ({ wanted }) => new Set(terms(text).filter((term) => wanted.has(term))).size;
    const [best] = parts.toSorted((a, b) => shared(b) - shared(a));
    return best && shared(best) > 0 && text.length < 400
      ? { subQuestion: best.id, quote: text, shared: shared(best) }
      : [];
  });
  const kept = facts.sort((a, b) => b.shared - a.shared).slice(0, 3);
  return {
    facts: kept.map(({ subQuestion, quote }) => ({ subQuestion, quote, statement: "", figure: null })),
    summary: "A page.",
    confidence: 0.7,
  };
}

function writeSection({ user }) {
  let id;
  const sentences = fenced(user).flatMap((line) => {
    id = /^\[(\d+)\]/.exec(line)?.[1] ?? id;
    const quote = /^[- ] "(.*)"/.exec(line)?.[1];
    return quote ? `${quote.replace(/\.$/, "")} [${id}].` : [];
  });
  return sentences.join(" ");
}

function writeFrame({ user }) {
  const first = fenced(user).find((line) => /\[\d+\]/.test(line)) ?? "";
  return { answer: splitSentences(first)[0]?.text ?? "", conclusion: "" };
}

function judge({ user }) {
  const claims = [...user.matchAll(/^│ Claim (\d+) \(passages (\d+)/gm)];
  return {
    rulings: claims.map(([, claim, passage]) => ({
      claim: Number(claim),
      passage: Number(passage),
      quote: "",
      verdict: "supported",
      reason: "",
    })),
  };
}

function translate({ user }) {
  const labels = JSON.parse(user.slice(user.indexOf("{")));
  return Object.fromEntries(Object.entries(labels).map(([key, text]) => [key, `«${text}»`]));
}

export const USUAL_REPLIES = {
  plan: ({ user }) => ({ ...planOf(questionIn(user).replace(/\?$/, "")), question: questionIn(user) }),
  notes: takeNotes,
  gaps: { gaps: [] },
  section: writeSection,
  frame: writeFrame,
  judge,
  rerank: { order: [] },
  memory: "I do not know.",
  summary: ({ user }) => `${fenced(user).find((line) => line.endsWith("."))} [1]`,
  translate,
  describe: "A chart.",
  transcribe: "A page.",
  other: { ready: true },
};

/** The text of the reply to a call. An entry of `script` is a reply, or a function of the call and the usual reply. */
export async function replyTo(call, script = {}) {
  const resolve = (entry, ...rest) => (typeof entry === "function" ? entry(call, ...rest) : entry);
  const usual = resolve(USUAL_REPLIES[call.task]);
  const reply = call.task in script ? await resolve(script[call.task], usual) : usual;
  return typeof reply === "string" ? reply : JSON.stringify(reply);
}
