/** Plain data: `false`, `null`, `[]` and `{}` each have a Lisp value of their own, and come back. */
import { types } from "node:util";
import { isString, stringText } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import { DoubleFloat, Ratio } from "../../objects/number.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { HashTable } from "../../primitives/hash-tables/index.ts";
import { toDouble } from "../../primitives/numbers/index.ts";
import { simpleError } from "../../runtime/errors.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { Conversion } from "./conversion.ts";
import { itemsOf } from "./list-conversion.ts";

const NULL = keyword("NULL");
const [EQUAL, EQUALP] = ["equal", "equalp"].map((name) => lispSymbol(name));

/** Few enough for the stack of Node's main thread. */
const DEEPEST = 1000;

function refuseCircle(): never {
  return simpleError("Data that contains itself cannot be converted as JSON.");
}

/** Notes that the container is being copied. Its caller takes it off `open` again. */
function enter(container: object, open: Set<object>): void {
  pollInterrupts();
  if (open.has(container)) refuseCircle();
  if (open.size >= DEEPEST)
    simpleError("Data nested more than ~d deep cannot be converted as JSON.", DEEPEST);
  open.add(container);
}

function isCircularList(list: Cons): boolean {
  for (let slow: Value = list, fast: Value = list; ;) {
    if (!(fast instanceof Cons && fast.cdr instanceof Cons && slow instanceof Cons)) return false;
    [slow, fast] = [slow.cdr, fast.cdr.cdr];
    if (slow === fast) return true;
  }
}

/** It may come from another realm, whose `Object.prototype` is not ours. */
function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isRecord(table: HashTable): boolean {
  if (table.testName !== EQUAL && table.testName !== EQUALP) return false;
  for (const [key] of table) if (!isString(key)) return false;
  return true;
}

export class JsonConversion extends Conversion {
  toHost(value: Value, outer?: Set<object>): unknown {
    if (value === null) return false;
    if (value === NULL) return null;
    if (value instanceof Ratio) return toDouble(value);
    if (typeof value !== "object") return this.atomToHost(value);
    const items = itemsOf(value);
    if (items === undefined && !(value instanceof HashTable))
      return value instanceof Cons && isCircularList(value)
        ? refuseCircle()
        : this.atomToHost(value);
    const open = outer ?? new Set();
    enter(value, open);
    const copy: unknown[] = [];
    for (const item of items ?? []) copy.push(this.toHost(item, open));
    const result = value instanceof HashTable ? this.tableToHost(value, open) : copy;
    open.delete(value);
    return result;
  }

  private tableToHost(table: HashTable, open: Set<object>): unknown {
    const record = isRecord(table);
    const entries: [key: unknown, item: unknown][] = [];
    for (const [key, item] of table)
      entries.push([
        record && isString(key) ? stringText(key) : this.toHost(key, open),
        this.toHost(item, open),
      ]);
    // `fromEntries` defines its properties, so "__proto__" is a key like any other.
    return record ? Object.fromEntries(entries) : new Map(entries);
  }

  toLisp(value: unknown, outer?: Set<object>): Value {
    if (value === null) return NULL;
    // As integers, these would come back as a `bigint` and as 0.
    if (typeof value === "number" && (!Number.isSafeInteger(value) || Object.is(value, -0)))
      return new DoubleFloat(value);
    if (typeof value !== "object") return this.atomToLisp(value);
    const isArray = Array.isArray(value);
    if (!isArray && !types.isMap(value) && !isPlainObject(value)) return this.atomToLisp(value);
    const open = outer ?? new Set();
    enter(value, open);
    const vector: Value[] = [];
    if (isArray) for (const item of value) vector.push(this.toLisp(item ?? null, open));
    const result = isArray ? vector : this.tableOf(value, open);
    open.delete(value);
    return result;
  }

  private tableOf(
    source: Map<unknown, unknown> | Record<string, unknown>,
    open: Set<object>,
  ): Value {
    const table = new HashTable("EQUAL");
    for (const [key, item] of types.isMap(source) ? source : Object.entries(source)) {
      if (item === undefined) continue;
      table.set(
        typeof key === "string" ? makeString(key) : this.toLisp(key, open),
        this.toLisp(item, open),
      );
    }
    return table;
  }
}
