/** EXT:GET-LIMIT and EXT:SET-LIMIT. Node fixes the sizes of stack and heap when a thread starts. */
import { lispSymbol } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { checkIndex } from "../../runtime/checks.ts";
import { continuableError, typeError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { nodeModule } from "../../runtime/node-modules.ts";

/** V8's own, on a main thread. */
const DEFAULT_STACK_BYTES = 984 * 1024;
const NO_LIMIT = 0;

interface Limit {
  readonly size: number;
  /** The command line option that sets it. */
  readonly option?: string;
}

function findLimit(name: Value): Limit {
  if (name === lispSymbol("ext:heap-size")) {
    const size = nodeModule("node:v8").getHeapStatistics().heap_size_limit;
    return { size, option: "--heap-size" };
  }
  if (name === lispSymbol("ext:c-stack")) {
    const megabytes = nodeModule("node:worker_threads").resourceLimits?.stackSizeMb;
    const size = megabytes === undefined ? DEFAULT_STACK_BYTES : Math.floor(megabytes * 2 ** 20);
    return { size, option: "--stack-size" };
  }
  // These have no stack of their own.
  const others = ["ext:frame-stack", "ext:binding-stack", "ext:lisp-stack"];
  if (others.some((other) => name === lispSymbol(other))) return { size: NO_LIMIT };
  return typeError(name, `(member ext:heap-size ext:c-stack ${others.join(" ")})`);
}

defineFunction("ext:get-limit", "name", (name: Value) => findLimit(name).size, {
  documentation:
    "The size in bytes of EXT:HEAP-SIZE or EXT:C-STACK. It is 0 for EXT:FRAME-STACK, " +
    "EXT:BINDING-STACK and EXT:LISP-STACK, which only the one stack limits.",
});

defineFunction(
  "ext:set-limit",
  "name size",
  (name: Value, given: Value) => {
    const { size, option } = findLimit(name);
    const wanted = checkIndex(given);
    if (option !== undefined && (wanted === NO_LIMIT || wanted > size)) {
      const message = "~s is ~d bytes, and cannot grow while Lisp runs. Start Cleat with ~a.";
      continuableError("Keep the present limit.", "error", {}, message, name, size, option);
    }
    return size;
  },
  {
    documentation:
      "Checks that the limit NAME is at least SIZE, and returns the limit in force. " +
      "Limits are fixed at start-up, so asking for more signals a continuable error.",
  },
);
