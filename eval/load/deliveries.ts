// Has the database itself note every result that is written, whatever the workers believe.
import { ask } from "../../test/support/postgres.js";

export async function watchDeliveries(databaseUrl: string): Promise<void> {
  await ask(
    databaseUrl,
    `CREATE TABLE public.deliveries (run_id TEXT NOT NULL);
     CREATE FUNCTION public.note_delivery() RETURNS trigger LANGUAGE plpgsql
       AS 'BEGIN INSERT INTO public.deliveries VALUES (NEW.id); RETURN NEW; END';
     CREATE TRIGGER delivered AFTER UPDATE OF result ON sourcebound.runs
       FOR EACH ROW WHEN (NEW.result IS NOT NULL) EXECUTE FUNCTION public.note_delivery()`,
  );
}

/** A run's id for each result so far. */
export async function deliveries(databaseUrl: string): Promise<string[]> {
  const rows: { run_id: string }[] = await ask(databaseUrl, "SELECT run_id FROM public.deliveries");
  return rows.map((row) => row.run_id);
}
