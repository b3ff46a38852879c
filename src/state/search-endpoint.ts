import { z } from "zod";
import { webAddress } from "./fields.js";

/** A JSON search service, as an `[endpoint.NAME]` table in the settings file describes it. */
export const SearchEndpoint = z.strictObject({ url: webAddress });
export type SearchEndpoint = z.infer<typeof SearchEndpoint>;
