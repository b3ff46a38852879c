import { z } from "zod";
import type { Sql } from "./sql.js";

/** Who owns the ids of the LangGraph server's threads and assistants, for the routes on which it does not ask. */
export interface Owners {
  /** An id belongs for good to the first who claims it. False when that was someone else. */
  claim(id: string, owner: string): Promise<boolean>;
}

export function createOwners({ query }: Sql): Owners {
  return {
    async claim(uuid, owner) {
      const id = uuid.toLowerCase();
      await query("INSERT INTO langgraph_owners VALUES (?, ?) ON CONFLICT DO NOTHING", id, owner);
      const [row] = await query("SELECT owner FROM langgraph_owners WHERE id = ?", id);
      return z.object({ owner: z.string() }).parse(row).owner === owner;
    },
  };
}
