/** The default conversion: an array is a list, a `Map` is a table, and NIL is `null`. */
import { types } from "node:util";
import { elementKinds, isString, isVector, isVectorOf } from "../../objects/array.ts";
import { arrayToList, Cons, properLength } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { HashTable } from "../../primitives/hash-tables/index.ts";
import { listToArray } from "../../runtime/checks.ts";
import { Conversion, elementsOf } from "./conversion.ts";
import { JavaScriptObject, LispObject } from "./handles.ts";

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

/** The elements of a value that becomes an array. */
export function itemsOf(value: Value): Value[] | undefined {
  if (value instanceof Cons)
    return properLength(value) === undefined ? undefined : listToArray(value);
  const general = isVector(value) && !isString(value) && !isVectorOf(value, elementKinds.u8);
  return general ? elementsOf(value) : undefined;
}

export class ListConversion extends Conversion {
  toHost(value: Value, open?: Set<object>): unknown {
    if (typeof value !== "object" || value === null) return this.atomToHost(value);
    const handle = (): unknown => LispObject.of(value);
    if (value instanceof HashTable) {
      const copy = (inner: Set<object>): unknown =>
        new Map(
          Array.from(value, ([key, item]) => [this.toHost(key, inner), this.toHost(item, inner)]),
        );
      return copying(value, open, copy, handle);
    }
    const items = itemsOf(value);
    if (items === undefined) return this.atomToHost(value);
    return copying(value, open, (inner) => items.map((item) => this.toHost(item, inner)), handle);
  }

  toLisp(value: unknown, open?: Set<object>): Value {
    if (typeof value !== "object" || value === null) return this.toLispShallow(value);
    const whole = (): Value => JavaScriptObject.of(value);
    if (Array.isArray(value)) {
      const copy = (inner: Set<object>): Value =>
        arrayToList(Array.from(value, (item) => this.toLisp(item, inner)));
      return copying(value, open, copy, whole);
    }
    if (!types.isMap(value)) return this.atomToLisp(value);
    const copy = (inner: Set<object>): Value => {
      const table = new HashTable("EQUAL");
      for (const [key, item] of value) table.set(this.toLisp(key, inner), this.toLisp(item, inner));
      return table;
    };
    return copying(value, open, copy, whole);
  }
}
