/**
 * Lisp functions that C can call. When one throws, koffi gives C a zero, runs no more callbacks in
 * that C call, and throws again when it returns: so errors and exits reach the Lisp caller.
 */
import {
  checkSymbol,
  defineFunction,
  functionOf,
  isString,
  type LispFunction,
  type LispSymbol,
  noSwitching,
  onShutdown,
  scheduling,
  simpleError,
  stringText,
  toFunction,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";
import { freeBlock } from "./allocation.ts";
import { errno } from "./errno.ts";
import { native } from "./native.ts";
import { type Block, ForeignPointer } from "./pointers.ts";
import { checkSignature, fromC, incomingType, type Signature, toC } from "./signatures.ts";
import { copyToBlock } from "./strings.ts";
import { VOID } from "./types.ts";
import { addressToC } from "./values.ts";

class Callback {
  readonly name: LispSymbol;
  readonly signature: Signature;
  /** What it calls, if not the global function of its name. */
  body: LispFunction | undefined = undefined;
  private pointer: ForeignPointer | undefined = undefined;
  /** The copy of the last string returned, which lasts until the next. */
  private lastString: Block | undefined = undefined;

  constructor(name: LispSymbol, signature: Signature) {
    this.name = name;
    this.signature = signature;
  }

  private resultToC(value: Value): unknown {
    const { result, dialect } = this.signature;
    if (result.kind === "cstring" && isString(value)) {
      if (this.lastString !== undefined) freeBlock(this.lastString);
      return (this.lastString = copyToBlock(stringText(value), UTF_8)).start;
    }
    const points = result.kind === "cstring" || result.kind === "pointer";
    return points || result.kind === "array" ? addressToC(value) : toC(value, result, dialect);
  }

  /** Takes one of the process's slots when first asked for, and keeps it until shutdown. */
  address(): ForeignPointer {
    if (this.pointer !== undefined) return this.pointer;
    const { koffi } = native();
    const { result, parameters, dialect } = this.signature;
    const types = parameters.map(({ type }) => type);
    const enter = (...raw: unknown[]): unknown => {
      const errnoCell = errno.cell ?? errno.findCell();
      errno.own[0] = errnoCell[0];
      const args = types.map((type, index) => fromC(raw[index], type, dialect));
      // V8 cannot change threads while a call of an addon is on the stack.
      noSwitching.depth++;
      try {
        const answer = this.resultToC((this.body ?? functionOf(this.name))(...args));
        errnoCell[0] = errno.own[0];
        return answer;
      } finally {
        noSwitching.depth--;
      }
    };
    const prototype = koffi.pointer(koffi.proto(incomingType(result), types.map(incomingType)));
    let address: bigint;
    try {
      address = koffi.register(enter, prototype);
    } catch (thrown) {
      const reason = thrown instanceof Error ? thrown.message : String(thrown);
      return simpleError("The callback ~s could not be given an address: ~a", this.name, reason);
    }
    // A call from a thread that C started comes through the event loop.
    scheduling.eventLoopInUse = true;
    onShutdown(() => koffi.unregister(address));
    return (this.pointer = new ForeignPointer(Number(address), VOID));
  }
}

const callbacks = new Map<LispSymbol, Callback>();

function isSame(left: Signature, right: Signature): boolean {
  return (
    left.result === right.result &&
    left.parameters.length === right.parameters.length &&
    left.parameters.every(({ type }, index) => type === right.parameters[index].type)
  );
}

/** With the same types a callback keeps its address. */
function defineCallback(table: Map<LispSymbol, Callback>, name: Value, types: Value): Callback {
  const [symbol, signature] = [checkSymbol(name), checkSignature(types)];
  let callback = table.get(symbol);
  if (callback === undefined || !isSame(callback.signature, signature)) {
    table.set(symbol, (callback = new Callback(symbol, signature)));
  }
  return callback;
}

function pointerTo(table: Map<LispSymbol, Callback>, name: Value): ForeignPointer {
  return table.get(checkSymbol(name))?.address() ?? simpleError("There is no callback ~s.", name);
}

defineFunction(
  "define-foreign-callback",
  "name signature",
  (name: Value, types: Value) => defineCallback(callbacks, name, types).name,
);

defineFunction("foreign-callback-pointer", "name", (name: Value) => pointerTo(callbacks, name));

/** CFFI's, whose names are not those of functions. */
const closures = new Map<LispSymbol, Callback>();

defineFunction(
  "define-foreign-closure",
  "name signature function",
  (name: Value, types: Value, body: Value) => {
    defineCallback(closures, name, types).body = toFunction(body);
    return name;
  },
);

defineFunction("foreign-closure-pointer", "name", (name: Value) => pointerTo(closures, name));
