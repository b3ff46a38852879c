import { expect, test } from "vitest";
import { readDocument } from "../../src/documents/read-document.js";

const statusOf = async (text, ending = "md") =>
  (await readDocument(text, { url: `file:///a.${ending}` })).metadata.status;

test.each([
  ["---\nstatus: superseded\n---\nText.", "superseded"],
  ["---\ndraft: true\n---\nText.", "draft"],
  ["---\nsuperseded_by: ADR-12\n---\nText.", "superseded by ADR-12"],
  ["# Use Redis\n\nDate: 2020\n\n## Status\n\nSuperseded by [ADR 7](7.md)\n\n## Context", "Superseded by ADR 7"],
  ["# Leave\n\n**Owner:** Ana\n**Status:** Withdrawn\n**Date:** 2020", "Withdrawn"],
  ["# Leave\n\n| Field | Value |\n|---|---|\n| Status | Working Draft |", "Working Draft"],
  ["# Leave\n\nDRAFT – not for circulation\n\nText.", "DRAFT"],
  ["# Leave\n\n> **Note:** This policy has been superseded by HR-9. Ask us.", "superseded by HR-9"],
  ["# [Withdrawn] Leave", "Withdrawn"],
  ["Network Working Group      A. Lee\nObsoleted by: 9110      Example\nCategory: Standards", "Obsoleted by 9110"],
  ['<!doctype html><meta name="DC.status" content="Obsolete"><p>Text.', "Obsolete"],
  ["<!doctype html><h1>Style</h1><dl><dt>Status:<dd>Deprecated</dl><p>Text.", "Deprecated"],
])("a document's own status is read from %j", async (text, status) => {
  expect(await statusOf(text)).toBe(status);
});

test.each([
  ["---\ndraft: false\nstatus: accepted\n---\nText."],
  ["# The draft\n\nThe draft was withdrawn in 1973. Draft beer is served."],
  ["# Leave\n\nStatus: Accepted, replaces the withdrawn policy\n\nSupersedes: HR-1"],
  ["# API\n\nText.\n\nMore.\n\n## old()\n\nDeprecated"],
  ["# Index\n\n| No | Title | Status |\n|---|---|---|\n| 1 | Redis | Superseded |"],
  ["id,status\nstatus,draft", "csv"],
])("and not from %j", async (text, ending = "md") => {
  expect(await statusOf(text, ending)).toBeUndefined();
});
