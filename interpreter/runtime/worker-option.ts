/** In a Worker of Node 24, fibers and `AsyncLocalStorage` together corrupt the heap without this. */
export const WORKER_OPTION = process.versions.v8.startsWith("13.")
  ? "--no-async-context-frame"
  : undefined;
