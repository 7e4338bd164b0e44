/**
 * Node takes a worker's heap apart before it ends the process, which is a tenth of a short script's
 * time. Where nothing but Lisp has run, and Lisp has closed what it opened, the end need not wait.
 */
import { WORKER_OPTION } from "../../interpreter/runtime/worker-option.ts";
import type { InputChange } from "../protocol.ts";
import { api } from "./lisp.ts";
import { isEndingBySignal } from "./signals.ts";

let input: InputChange = "unknown";

export function allowQuickExit(change: InputChange): void {
  input = change;
}

/** Profilers, preloaded modules and C libraries may all have work to do at the end. */
function othersMayListen(): boolean {
  const { NODE_OPTIONS, NODE_V8_COVERAGE } = process.env;
  const options = process.execArgv.filter((option) => option !== WORKER_OPTION);
  return (
    options.length > 0 ||
    Boolean(NODE_OPTIONS || NODE_V8_COVERAGE) ||
    api.host.distribution.packaging !== "folder" ||
    Object.keys(require.cache).some((path) => path.includes("koffi"))
  );
}

/** For when the program begins to use JavaScript. */
export function forbidQuickExit(): void {
  input = "unknown";
}

export function exitQuicklyIfSafe(status: number): void {
  if (input === "unknown" || isEndingBySignal() || othersMayListen()) return;
  api.native()?.exitAtOnce(status, input === "unblocked");
}
