/** What every way of converting values between Lisp and JavaScript shares: all but the containers. */
import { types } from "node:util";
import {
  type AnyArray,
  elementKinds,
  isString,
  isVectorOf,
  type LispArray,
  rowMajorGet,
  stringText,
  typedVector,
  vectorLength,
} from "../../objects/array.ts";
import { Structure } from "../../objects/instance.ts";
import { DoubleFloat, isFloat, normalizeInteger } from "../../objects/number.ts";
import { makeString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { callLisp, simpleError } from "../../runtime/errors.ts";
import { functionArity } from "../../runtime/function-info.ts";
import { single } from "../../runtime/values.ts";
import { canAwait } from "../../runtime/waiting.ts";
import { awaitJavaScript, enterLisp, leaveLisp } from "./boundary.ts";
import { JavaScriptObject, keywordBehind, LispObject } from "./handles.ts";

type HostFunction = (...args: unknown[]) => unknown;

function isHostFunction(value: unknown): value is HostFunction {
  return typeof value === "function";
}

export function elementsOf(vector: AnyArray): Value[] {
  return Array.from({ length: vectorLength(vector) }, (_, index) => rowMajorGet(vector, index));
}

/** The vector's own memory, unless it is displaced. */
export function octetsOf(vector: LispArray): Uint8Array {
  const { data, displacedTo } = vector;
  return data instanceof Uint8Array && !displacedTo
    ? data.subarray(0, vectorLength(vector))
    : Uint8Array.from(elementsOf(vector), Number);
}

/** What each wrapper wraps, so that a function comes back as itself by any conversion. */
const wrappedHostFunctions = new WeakMap<LispFunction, HostFunction>();
const wrappedLispFunctions = new WeakMap<object, LispFunction>();

/** Containers are copied, and functions wrapped. A wrapper converts as the conversion that made it. */
export abstract class Conversion {
  /** The wrappers that it has made, by what they wrap. */
  private readonly hostFunctions = new WeakMap<LispFunction, HostFunction>();
  private readonly lispFunctions = new WeakMap<object, LispFunction>();
  /** Whether a `Date` is a time of CLSQL's. */
  private readonly dates: boolean;

  constructor(dates: boolean) {
    this.dates = dates;
  }

  abstract toHost(value: Value): unknown;
  abstract toLisp(value: unknown): Value;

  /** What a host function's result stands for. Where Lisp can wait, a promise is its value. */
  protected settle(result: unknown): unknown {
    const waits = canAwait() && typeof Object(result).then === "function";
    return waits ? awaitJavaScript(result, "a host function's promise") : result;
  }

  protected octetsToHost(octets: Uint8Array): Uint8Array {
    return Uint8Array.from(octets);
  }

  /** Converts the arguments, and gives them to `call`. */
  withArguments<Result>(values: Value[], call: (args: unknown[]) => Result): Result {
    return call(values.map((value) => this.toHost(value)));
  }

  /** For anything but a list, a general vector and a hash table. */
  protected atomToHost(value: Value): unknown {
    if (value === null || typeof value === "number" || typeof value === "bigint") return value;
    if (value === T) return true;
    if (typeof value === "function") return this.toHostFunction(value);
    if (isFloat(value)) return value.value;
    if (value instanceof JavaScriptObject) return value.value;
    if (isString(value)) return stringText(value);
    if (isVectorOf(value, elementKinds.u8)) return this.octetsToHost(octetsOf(value));
    const isRecord = this.dates && value instanceof Structure;
    const time = isRecord ? callLisp("milliseconds-of-time", value) : null;
    return time === null ? LispObject.of(value) : new Date(Number(time));
  }

  /** For anything but an array, a map and a plain object. */
  protected atomToLisp(value: unknown): Value {
    if (typeof value !== "object") return this.toLispShallow(value);
    if (types.isUint8Array(value)) return typedVector(elementKinds.u8, Uint8Array.from(value));
    if (!this.dates || !types.isDate(value)) return this.toLispShallow(value);
    if (Number.isNaN(value.getTime())) simpleError("An invalid Date is not a time.");
    return callLisp("time-of-milliseconds", value.getTime());
  }

  /** Arrays, maps and byte arrays stay JavaScript objects. */
  toLispShallow(value: unknown): Value {
    if (typeof value === "number") {
      if (Number.isSafeInteger(value)) return value + 0;
      return Number.isInteger(value) ? BigInt(value) : new DoubleFloat(value);
    }
    if (typeof value === "string") return makeString(value);
    if (value === null || value === undefined || value === false) return null;
    if (value === true) return T;
    if (typeof value === "bigint") return normalizeInteger(value);
    if (isHostFunction(value)) return this.toLispFunction(value);
    if (value instanceof LispObject) return LispObject.contents(value);
    return keywordBehind(value) ?? JavaScriptObject.of(value);
  }

  private toHostFunction(fn: LispFunction): HostFunction {
    const known = wrappedHostFunctions.get(fn) ?? this.hostFunctions.get(fn);
    if (known !== undefined) return known;
    // JavaScript gives callbacks more arguments than they ask for, as `map` does.
    const { most } = functionArity(fn);
    const host: HostFunction = (...args) =>
      enterLisp(false, () =>
        this.toHost(fn(...args.slice(0, most).map((arg) => this.toLisp(arg)))),
      );
    this.hostFunctions.set(fn, host);
    wrappedLispFunctions.set(host, fn);
    return host;
  }

  private toLispFunction(host: HostFunction): LispFunction {
    const known = wrappedLispFunctions.get(host) ?? this.lispFunctions.get(host);
    if (known !== undefined) return known;
    const fn: LispFunction = (...args) => {
      const result = this.withArguments(args, (items) => leaveLisp(() => host(...items)));
      return single(this.toLisp(this.settle(result)));
    };
    this.lispFunctions.set(host, fn);
    wrappedHostFunctions.set(fn, host);
    return fn;
  }
}
