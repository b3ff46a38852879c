import type { Settings } from "../../config/settings.js";
import type { Page } from "../../state/document.js";
import type { Pacer } from "../../store/pacer.js";
import type { Reply } from "../fetch/send.js";

/** What a reader may use. */
export interface SiteAccess {
  settings: Settings;
  pacer: Pacer;
  signal?: AbortSignal;
  /** Reads an address as a plain page, under every rule of the run. */
  page(url: URL): Promise<Page>;
  /** Downloads an address under those same rules. */
  download(url: URL): Promise<Reply>;
}

/** A source, and the address to cite it by. */
export type SiteDocument = Pick<Page, "url" | "document">;

/** Reads a site's pages from the site's own API. It gives undefined for any address that is not its own. */
export type SiteReader = (url: URL, access: SiteAccess) => Promise<SiteDocument | undefined>;
