import { pickRunOptions } from "../config/run-options.js";
import { isFilesOnly, type RunOptions } from "../config/settings.js";
import type { Run } from "./runs.js";

/** The run options that a follow-up takes from the earlier run, wherever it is given none of its own. */
export function inheritedOptions(earlier: Run): Partial<RunOptions> {
  // An earlier length would undo "shorter", and the pages that were named have been read.
  const { words: _words, url: _url, follow: _follow, ...options } = pickRunOptions(earlier.settings);
  // A follow-up may have changed it since.
  if (options.language) options.language = earlier.result?.manuscript?.language ?? options.language;
  return { ...options, url: [], ...(!searchedWeb(earlier) && { filesOnly: true }) };
}

export function searchedWeb({ settings, passedIn }: Run): boolean {
  const { attachments = [], filesOnly } = pickRunOptions(settings);
  if (isFilesOnly({ attachments, filesOnly })) return false;
  const has = (name: string): boolean => [settings[name] ?? []].flat().length > 0;
  return has("search") || passedIn.includes("search") || !(has("docs") || has("url"));
}
