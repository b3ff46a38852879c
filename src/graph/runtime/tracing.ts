import type { BaseCallbackHandler } from "@langchain/core/callbacks/base";
import type { Callbacks } from "@langchain/core/callbacks/manager";
import { Document } from "@langchain/core/documents";
import { getCallbackManagerForConfig, type RunnableConfig } from "@langchain/core/runnables";
import { AsyncLocalStorageProviderSingleton } from "@langchain/core/singletons";
import type { Page } from "../../state/document.js";
import type { SourceGateway } from "../../tools/source-gateway.js";

/** LangGraph's own handlers, which turn what happens below a graph into that graph's stream. */
const STREAM_HANDLER = /^Stream\w+Handler$/;

/** A span's name comes after its id, its parent or type, its tags and its metadata. */
const UNSET = [undefined, undefined, undefined, undefined] as const;

const ambientConfig = (): RunnableConfig | undefined => AsyncLocalStorageProviderSingleton.getRunnableConfig();
const serialized = (name: string): { lc: 1; type: "not_implemented"; id: string[] } => ({
  lc: 1,
  type: "not_implemented",
  id: ["sourcebound", name],
});

/**
 * The callbacks of the tool or node that is calling us, for a run that belongs in its trace but not in its stream:
 * there the run's question and report would show as messages of the caller's own conversation.
 */
export function callersCallbacks(): Callbacks | undefined {
  const { callbacks } = ambientConfig() ?? {};
  if (!callbacks || Array.isArray(callbacks)) return callbacks;
  const copy = callbacks.copy();
  const isStream = ({ name }: BaseCallbackHandler): boolean => STREAM_HANDLER.test(name);
  for (const handler of callbacks.handlers.filter(isStream)) copy.removeHandler(handler);
  return copy;
}

/** The gateway with a span for each search and each page, wherever someone is listening. */
export function withSpans(gateway: SourceGateway): SourceGateway {
  const { fetcher } = gateway;
  return {
    ...gateway,
    fetcher: { ...fetcher, readFirstPage: (url, options) => reading(url, () => fetcher.readFirstPage(url, options)) },
    read: (url, options) => reading(url, () => gateway.read(url, options)),
    search: (query, options) => searching(query, () => gateway.search(query, options)),
  };
}

type Found = Awaited<ReturnType<SourceGateway["search"]>>;

async function searching(query: string, search: () => Promise<Found>): Promise<Found> {
  const config = ambientConfig();
  const manager = await getCallbackManagerForConfig(config);
  const span = await manager?.handleRetrieverStart(serialized("search_sources"), query, ...UNSET, "search_sources");
  if (!span) return search();
  try {
    // A retriever of the caller's own reports below this span.
    const found = await AsyncLocalStorageProviderSingleton.runWithConfig(
      { ...config, callbacks: span.getChild() },
      search,
    );
    const hits = found.rankings.flat();
    await span.handleRetrieverEnd(
      hits.map(
        ({ snippet, url, title, provider }) =>
          new Document({ pageContent: snippet, metadata: { url, title, provider } }),
      ),
    );
    return found;
  } catch (error) {
    await span.handleRetrieverError(error);
    throw error;
  }
}

async function reading<Read extends Pick<Page, "document">>(url: string, read: () => Promise<Read>): Promise<Read> {
  const manager = await getCallbackManagerForConfig(ambientConfig());
  const span = await manager?.handleChainStart(serialized("read_page"), { url }, ...UNSET, "read_page");
  try {
    const page = await read();
    await span?.handleChainEnd({ title: page.document.title, characters: page.document.markdown.length });
    return page;
  } catch (error) {
    await span?.handleChainError(error);
    throw error;
  }
}
