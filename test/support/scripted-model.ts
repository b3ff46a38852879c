// A stand-in for a model's judgement. It answers each of our prompts from what that prompt holds.
import { splitSentences } from "../../src/text/sentences.js";
import { terms } from "../../src/text/terms.js";

const TASKS = {
  plan: "You plan research",
  notes: "You take notes",
  gaps: "You review research",
  outline: "You outline",
  form: "You edit a research report",
  edit: "You are the senior editor",
  revise: "You revise a research report",
  mend: "You mend statements",
  section: "You write one section",
  frame: "You write the opening",
  judge: "You check claims",
  conflicts: "You look for disagreement",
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

export const briefIn = (user) => /<brief>\n(.*?)\n<\/brief>/s.exec(user)?.[1] ?? "";

/** The passages or notes that a prompt numbers. */
export function numbered(user) {
  const entries = [];
  for (const line of fenced(user)) {
    const [, id, text] = /^\[(\d+)\] (.*)/.exec(line) ?? [];
    const isLabel = /^(Source: |## |Links: |Unread parts: |\(\d+ more|Statement |$)/.test(line);
    if (id) entries.push({ id: Number(id), text });
    else if (entries.length > 0 && !isLabel) entries.at(-1).text += `\n${line}`;
  }
  return entries;
}

const sentencesOf = (text) => text.split("\n").flatMap((line) => splitSentences(line).map(({ text }) => text));
const shared = (text, wanted) => new Set(terms(text).filter((term) => wanted.has(term))).size;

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
  const notes = numbered(user).flatMap(({ id, text }) => {
    const [best] = parts.toSorted((a, b) => shared(text, b.wanted) - shared(text, a.wanted));
    const [point] = sentencesOf(text).toSorted((a, b) => shared(b, best.wanted) - shared(a, best.wanted));
    const score = shared(point, best.wanted);
    return score > 0 ? { passage: id, subQuestion: best.id, point, score } : [];
  });
  return {
    notes: notes
      .sort((a, b) => b.score - a.score)
      .slice(0, 3)
      .map(({ score: _, ...note }) => note),
  };
}

/** An outline whose sections have the notes that match a pattern. */
export const outlineOf =
  (sections, more = {}) =>
  ({ user }) => ({
    openingWords: 50,
    sections: Object.entries(sections).map(([heading, pattern]) => ({
      heading,
      words: 2000,
      synthesis: pattern === "synthesis",
      notes: numbered(user).flatMap(({ id, text }) => (pattern.test?.(text) ? id : [])),
    })),
    ...more,
  });

function writeSection({ user }) {
  const paragraphs = numbered(user).map(({ id, text }) =>
    sentencesOf(text)
      .slice(-4)
      .map((sentence) => `${sentence.replace(/\.$/, "")} [${id}].`)
      .join(" "),
  );
  return paragraphs.join("\n\n");
}

function writeFrame({ user }) {
  const first = fenced(user).find((line) => /\[\d+\]/.test(line)) ?? "";
  return { answer: splitSentences(first)[0]?.text ?? "", sections: [] };
}

function judge({ user }) {
  const claims = [...user.matchAll(/^│ Claim (\d+) \(passages (\d+)(.*)/gm)];
  return {
    rulings: claims.map(([, claim, passage, text]) => ({
      claim: Number(claim),
      passage: Number(passage),
      quote: "",
      verdict: text.includes("Quillmoor") ? "unsupported" : "supported",
      reason: "",
    })),
  };
}

/** A judge that passes every claim but those which match a pattern. */
export const doubting =
  (pattern, verdict = "unsupported") =>
  ({ user }, usual) => ({
    rulings: usual.rulings.map((ruling) => {
      const claim = fenced(user).find((line) => line.startsWith(`Claim ${ruling.claim} `));
      return pattern.test(claim) ? { ...ruling, verdict, reason: "Not said." } : ruling;
    }),
  });

/** Sides conflict where they are the same but for their figures or a "not". */
function findConflicts({ user }) {
  const pairs = [...user.matchAll(/^│ Pair (\d+)\n│ A: \(.*?\) (.*)\n│ B: \(.*?\) (.*)/gm)];
  const wording = (text) => terms(text.replace(/[\d,.]+/g, " ")).join();
  const differing = pairs.filter(([, , a, b]) => a !== b && wording(a) === wording(b) && !a.includes("Quillmoor"));
  return { conflicts: differing.map(([, pair]) => ({ pair: Number(pair), topic: "" })) };
}

function translate({ user }) {
  const labels = JSON.parse(user.slice(user.indexOf("{")));
  return Object.fromEntries(Object.entries(labels).map(([key, text]) => [key, `«${text}»`]));
}

export const USUAL_REPLIES = {
  plan: ({ user }) => ({ ...planOf(briefIn(user).replace(/\?$/, "")), summary: briefIn(user) }),
  notes: takeNotes,
  gaps: { gaps: [] },
  outline: outlineOf({ Details: /./ }),
  form: { rewrites: [], unmet: [] },
  edit: { weaknesses: [], rewrites: [], unmet: [] },
  revise: { parts: [{ keep: 1 }] },
  mend: { statements: [] },
  section: writeSection,
  frame: writeFrame,
  judge,
  conflicts: findConflicts,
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
