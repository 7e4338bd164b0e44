/** EXT:GET-LIMIT and EXT:SET-LIMIT. Node fixes the stack, and the most heap, when a thread starts. */
import { lispSymbol } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { specials } from "../../runtime/bindings.ts";
import { checkIndex } from "../../runtime/checks.ts";
import { callLisp, continuableError, typeError } from "../../runtime/errors.ts";
import { hooks } from "../../runtime/hooks.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { restoreValues, saveValues } from "../../runtime/values.ts";
import { heapLimit, largestHeapLimit, setHeapLimit } from "./heap.ts";

/** V8's own, on a main thread. */
const DEFAULT_STACK_BYTES = 984 * 1024;
const NO_LIMIT = 0;

interface Limit {
  get(): number;
  /** Gives the reason, if it cannot. */
  set(size: number): string | undefined;
}

function stackSize(): number {
  const megabytes = nodeModule("node:worker_threads").resourceLimits?.stackSizeMb;
  return megabytes === undefined ? DEFAULT_STACK_BYTES : Math.floor(megabytes * 2 ** 20);
}

const NO_SUCH_STACK: Limit = {
  get: () => NO_LIMIT,
  set: () => "there is no such stack here, and only --stack-size limits what it would hold",
};

const LIMITS: Record<string, Limit> = {
  "ext:heap-size": {
    get: heapLimit,
    set(size) {
      const largest = largestHeapLimit();
      if (size > largest || (size === NO_LIMIT && heapLimit() === largest)) {
        return `it cannot grow past ${largest} bytes while Lisp runs. Start Cleat with --heap-size`;
      }
      return void setHeapLimit(size || largest);
    },
  },
  "ext:binding-stack": { get: () => specials.limit, set: (size) => void (specials.limit = size) },
  "ext:c-stack": {
    get: stackSize,
    set: () => "it cannot change while Lisp runs. Start Cleat with --stack-size",
  },
  "ext:frame-stack": NO_SUCH_STACK,
  "ext:lisp-stack": NO_SUCH_STACK,
};

function findLimit(name: Value): Limit {
  const names = Object.keys(LIMITS);
  const found = names.find((each) => name === lispSymbol(each));
  return found === undefined ? typeError(name, `(member ${names.join(" ")})`) : LIMITS[found];
}

hooks.overflowBindings = () => {
  const { limit } = specials;
  const values = saveValues();
  callLisp("signal-binding-overflow", limit);
  if (specials.limit === limit) specials.limit = Math.ceil(1.5 * limit);
  restoreValues(values);
};

defineFunction("ext:get-limit", "name", (name: Value) => findLimit(name).get(), {
  documentation:
    "The size in bytes of EXT:HEAP-SIZE or EXT:C-STACK, or how many special bindings " +
    "EXT:BINDING-STACK may hold. 0 is no limit, as always for EXT:FRAME-STACK and EXT:LISP-STACK.",
});

defineFunction(
  "ext:set-limit",
  "name size",
  (name: Value, given: Value) => {
    const limit = findLimit(name);
    const size = checkIndex(given);
    const reason = size === limit.get() ? undefined : limit.set(size);
    if (reason !== undefined) {
      const message = "~s cannot be set to ~d: ~a.";
      continuableError("Keep the present limit.", "error", {}, message, name, size, reason);
    }
    return limit.get();
  },
  {
    documentation:
      "Sets the limit NAME, EXT:HEAP-SIZE or EXT:BINDING-STACK, and returns the limit in force. " +
      "A SIZE of 0 undoes an earlier call. What cannot be set signals a continuable error.",
  },
);
