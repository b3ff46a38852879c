export function setOf(names: string): ReadonlySet<string> {
  return new Set(names.trim().split(/\s+/));
}

export const HEADINGS = setOf("h1 h2 h3 h4 h5 h6");

/** Elements that start a new line. */
export const BLOCKS = setOf(`
  address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer
  form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav noscript ol p pre section summary
  table tbody td tfoot th thead tr ul`);

/** Blocks that are pieces of a text, as opposed to containers that lay out a page. */
export const TEXT_BLOCKS: ReadonlySet<string> = new Set([...HEADINGS, ...setOf("p ul ol dl pre blockquote figure")]);
