/** Converting values between Lisp and JavaScript. Containers are copied, and functions wrapped. */
import { types } from "node:util";
import {
  type AnyArray,
  elementKinds,
  isString,
  isVector,
  isVectorOf,
  rowMajorGet,
  stringText,
  typedVector,
  vectorLength,
} from "../../objects/array.ts";
import { arrayToList, Cons, properLength } from "../../objects/cons.ts";
import { DoubleFloat, isFloat, normalizeInteger } from "../../objects/number.ts";
import { makeString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { HashTable } from "../../primitives/hash-tables/index.ts";
import { listToArray } from "../../runtime/checks.ts";
import { functionArity } from "../../runtime/function-info.ts";
import { single } from "../../runtime/values.ts";
import { enterLisp, leaveLisp } from "./boundary.ts";
import { JavaScriptObject, LispObject } from "./handles.ts";

type HostFunction = (...args: unknown[]) => unknown;

/** Each pairs a function with its counterpart, whichever came first. */
const hostFunctions = new WeakMap<LispFunction, HostFunction>();
const lispFunctions = new WeakMap<object, LispFunction>();

function pair(lisp: LispFunction, host: HostFunction): void {
  hostFunctions.set(lisp, host);
  lispFunctions.set(host, lisp);
}

function toHostFunction(fn: LispFunction): HostFunction {
  const known = hostFunctions.get(fn);
  if (known !== undefined) return known;
  // JavaScript gives callbacks more arguments than they ask for, as `map` does.
  const { most } = functionArity(fn);
  const host: HostFunction = (...args) =>
    enterLisp(false, () => toJavaScript(fn(...args.slice(0, most).map((arg) => toLisp(arg)))));
  pair(fn, host);
  return host;
}

function toLispFunction(host: HostFunction): LispFunction {
  const known = lispFunctions.get(host);
  if (known !== undefined) return known;
  const fn: LispFunction = (...args) => {
    const converted = args.map((arg) => toJavaScript(arg));
    return single(toLisp(leaveLisp(() => host(...converted))));
  };
  pair(fn, host);
  return fn;
}

/** Thrown by a copy that meets a container inside itself. */
const CIRCULAR = Symbol("circular");

/** Runs `copy` on a container. `open` are the containers that are being copied around it. */
function copying<Copy>(
  container: object,
  open: Set<object> | undefined,
  copy: (open: Set<object>) => Copy,
  whole: () => Copy,
): Copy {
  if (open?.has(container)) throw CIRCULAR;
  const inner = (open ?? new Set<object>()).add(container);
  try {
    return copy(inner);
  } catch (thrown) {
    if (thrown !== CIRCULAR || open !== undefined) throw thrown;
    return whole();
  } finally {
    inner.delete(container);
  }
}

function elementsOf(vector: AnyArray): Value[] {
  return Array.from({ length: vectorLength(vector) }, (_, index) => rowMajorGet(vector, index));
}

export function toJavaScript(value: Value, open?: Set<object>): unknown {
  if (value === null || typeof value === "number" || typeof value === "bigint") return value;
  if (value === T) return true;
  if (typeof value === "function") return toHostFunction(value);
  if (isFloat(value)) return value.value;
  if (value instanceof JavaScriptObject) return value.value;
  if (isString(value)) return stringText(value);
  if (isVectorOf(value, elementKinds.u8)) {
    const { data, displacedTo } = value;
    return Uint8Array.from(
      data instanceof Uint8Array && !displacedTo
        ? data.subarray(0, vectorLength(value))
        : elementsOf(value).map(Number),
    );
  }
  const container: Value & object = value;
  const handle = (): unknown => LispObject.of(container);
  if (container instanceof HashTable) {
    return copying(
      container,
      open,
      (inner) => {
        const map = new Map<unknown, unknown>();
        for (const [key, item] of container)
          map.set(toJavaScript(key, inner), toJavaScript(item, inner));
        return map;
      },
      handle,
    );
  }
  const proper = container instanceof Cons && properLength(container) !== undefined;
  if (!proper && !isVector(container)) return handle();
  const items = isVector(container) ? elementsOf(container) : listToArray(container);
  return copying(
    container,
    open,
    (inner) => items.map((item) => toJavaScript(item, inner)),
    handle,
  );
}

function isHostFunction(value: unknown): value is HostFunction {
  return typeof value === "function";
}

/** Like `toLisp`, but arrays, maps and byte arrays stay JavaScript objects. */
export function toLispShallow(value: unknown): Value {
  if (typeof value === "number") {
    if (Number.isSafeInteger(value)) return value + 0;
    return Number.isInteger(value) ? BigInt(value) : new DoubleFloat(value);
  }
  if (typeof value === "string") return makeString(value);
  if (value === null || value === undefined || value === false) return null;
  if (value === true) return T;
  if (typeof value === "bigint") return normalizeInteger(value);
  if (isHostFunction(value)) return toLispFunction(value);
  return value instanceof LispObject ? LispObject.contents(value) : JavaScriptObject.of(value);
}

export function toLisp(value: unknown, open?: Set<object>): Value {
  if (typeof value !== "object" || value === null) return toLispShallow(value);
  const whole = (): Value => JavaScriptObject.of(value);
  if (Array.isArray(value)) {
    return copying(
      value,
      open,
      (inner) => arrayToList(Array.from(value, (item) => toLisp(item, inner))),
      whole,
    );
  }
  if (types.isUint8Array(value)) return typedVector(elementKinds.u8, Uint8Array.from(value));
  if (!types.isMap(value)) return toLispShallow(value);
  return copying(
    value,
    open,
    (inner) => {
      const table = new HashTable("EQUAL");
      for (const [key, item] of value) table.set(toLisp(key, inner), toLisp(item, inner));
      return table;
    },
    whole,
  );
}
