import { ChatOpenAI } from "@langchain/openai";
import { z } from "zod";
import { objectsIn } from "../../src/llm/loose-json.js";
import type { Brief } from "./briefs.js";

const SYSTEM = `You grade a research report against a key. For each item, in order, answer true only if the report itself does it.
- facts: it states the substance of the fact, in any words. A mere mention of the topic is not enough.
- conclusions: it reaches the conclusion, for much the same reasons.
- form: it meets the demand. What follows its last section (references and notes on the run) is not shown and does not count.

Reply with JSON only: {"facts": [true], "conclusions": [true], "form": [true]}`;

const Grades = z.object({ facts: z.array(z.boolean()), conclusions: z.array(z.boolean()), form: z.array(z.boolean()) });
export type Grades = z.infer<typeof Grades>;

export async function gradeReport(
  brief: Brief,
  body: string,
  judge: { model: string; baseUrl?: string },
): Promise<Grades> {
  const list = (items: string[]): string => items.map((item, i) => `${i + 1}. ${item}`).join("\n");
  const user = [
    `Brief:\n${brief.brief}`,
    `Report:\n${body}`,
    `Facts:\n${list(brief.facts.map(({ fact }) => fact))}`,
    `Conclusions:\n${list(brief.analysis)}`,
    `Form:\n${list(brief.form)}`,
  ].join("\n\n");
  const apiKey = process.env.OPENAI_API_KEY ?? "none";
  const chat = new ChatOpenAI({
    model: judge.model,
    apiKey,
    timeout: 3_600_000,
    configuration: { baseURL: judge.baseUrl },
  });
  const { text } = await chat.invoke([
    ["system", SYSTEM],
    ["human", user],
  ]);
  const [reply] = objectsIn(text);
  return Grades.parse(reply);
}
