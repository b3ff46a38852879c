/** The footnote that stands for a citation whose address an export has lost. */
export const LOST_NOTE = "^address-lost";

// Perplexity hides the results that it read and did not cite. Gemini marks where a cited stretch begins.
const UNSEEN = /<span style="display: ?none">[^<]{0,20000}<\/span>|\\?\[cite\\?_start\\?\]/g;
// ChatGPT's own handles for its results, which mean nothing outside the chat.
const HANDLE =
  /\uE200(?:file)?cite\uE202[^\uE201]{1,500}\uE201|(?:file)?cite(?:turn\d{1,3}[a-z]{3,10}\d{1,3}){1,30}|:contentReference\[oaicite:\d+\]\{index=\d+\}/g;
const DAGGER = /【(\d{1,4})(?::\d{1,3})?†[^】]{0,60}】/g;

export function withoutAssistantMarks(prose: string, entries: ReadonlyMap<string, string>): string {
  return prose
    .replace(UNSEEN, "")
    .replace(HANDLE, `[${LOST_NOTE}]`)
    .replace(DAGGER, (marker, number: string) => (entries.has(number) ? marker : `[${LOST_NOTE}]`));
}
