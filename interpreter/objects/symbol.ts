import type { Package } from "./package.ts";
import type { Primitive } from "./primitive.ts";
import { makeRoot } from "./root.ts";
import { type LispString, makeString } from "./string.ts";
import type { LispFunction, Value } from "./value.ts";

export type VariableKind = "special" | "constant";

/** Filled in by the runtime: finds the function behind an empty cell, or signals an error. */
export const emptyCell: { resolve(symbol: LispSymbol, setf: boolean): LispFunction } = {
  resolve: (symbol) => {
    throw new Error(`No runtime to find the function ${symbol.name}`);
  },
};

/** What an empty function cell holds. A call is `symbol.fn(...)`, so `this` is the symbol. */
export function emptyFunctionCell(this: LispSymbol, ...args: Value[]): Value {
  return emptyCell.resolve(this, false)(...args);
}

export function emptySetfCell(this: LispSymbol, ...args: Value[]): Value {
  return emptyCell.resolve(this, true)(...args);
}

export class LispSymbol {
  readonly name: string;
  /** What SYMBOL-NAME last returned. */
  nameString: LispString | undefined = undefined;
  home: Package | undefined = undefined;
  /** The current dynamic value; `undefined` when unbound. */
  value: Value | undefined = undefined;
  /** These two are set while the running thread has it bound: see `runtime/bindings.ts`. */
  globalValue: Value | undefined = undefined;
  outerBound: LispSymbol | undefined = undefined;
  /** Call it as `symbol.fn(...)`. To hold the function itself, use `functionOf`. */
  fn: LispFunction = emptyFunctionCell;
  /** The cell of the function named `(setf symbol)`. */
  setfFn: LispFunction = emptySetfCell;
  primitive: Primitive | undefined = undefined;
  setfPrimitive: Primitive | undefined = undefined;
  kind: VariableKind | undefined = undefined;
  plist: Value = null;
  /** Given by primitives/equality/hashing.ts when first needed. */
  hashCode = 0;
  /** Macros, types, classes and the like: see `runtime/definitions.ts`. */
  definitions: Map<string, Value> | undefined = undefined;

  constructor(name: string) {
    this.name = name;
  }
}

makeRoot(LispSymbol);

/** A symbol as a Lisp object, where NIL is `null`. */
export type AnySymbol = LispSymbol | null;

/** Holds NIL's name, package and property list. It must never escape as a Lisp object. */
export const NIL_RECORD = new LispSymbol("NIL");
NIL_RECORD.value = null;
NIL_RECORD.kind = "constant";

export const T = new LispSymbol("T");
T.value = T;
T.kind = "constant";

export function isSymbol(value: Value): value is AnySymbol {
  return value === null || value instanceof LispSymbol;
}

export function symbolRecord(symbol: AnySymbol): LispSymbol {
  return symbol ?? NIL_RECORD;
}

/** The name as a Lisp string. A program that has changed that string gets a fresh one. */
export function symbolNameString(record: LispSymbol): LispString {
  const { name, nameString } = record;
  return nameString?.text === name ? nameString : (record.nameString = makeString(name));
}

export function recordToSymbol(record: LispSymbol): AnySymbol {
  return record === NIL_RECORD ? null : record;
}

export function toLispBoolean(truth: boolean): AnySymbol {
  return truth ? T : null;
}
