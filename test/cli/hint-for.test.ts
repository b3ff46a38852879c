import { expect, test } from "vitest";
import { hintFor } from "../../src/cli/hint-for.js";
import { createProgram } from "../../src/cli/program.js";

const program = createProgram();

test.each([
  ["list", /Did you mean runs/],
  ["status", /Did you mean runs/],
  ["key create alice", /Did you mean keys/],
  ["notebooks show coasts", /Did you mean notebook/],
  ["delete 20260101-0123456789", /Did you mean prune RUN/],
  ["version", /--version/],
  ["20260101-0123456789", /is a run.*--follow/],
  ["question.txt", /file's name.*< question\.txt/],
  ["./briefs/tides", /file's name/],
  ["docs", /docs is a folder/],
  ["???", /not a question/],
])("%s is taken for a slip", (typed, hint) => {
  expect(hintFor(typed.split(" "), program)).toMatch(hint);
  expect(hintFor(typed.split(" "), program)).toMatch(/To research these very words: .* ask /);
});

test.each([
  ...["photosynthesis", "tides", "Node.js", "TCP/IP", "C++", "潮汐", "ash", "History", "status?"].map((word) => [
    [word],
  ]),
  [["history", "of", "rome"]],
  [["list", "the", "planets", "by", "mass"]],
  [["status quo bias"]],
  [["What is in report.pdf?"]],
  [["research", "on", "tides"]],
])("%j is a question", (words) => {
  expect(hintFor(words, program)).toBeUndefined();
});
