/** Global function cells, and the ways to name and call a function. */
import { Cons, list } from "../objects/cons.ts";
import { lispSymbol } from "../objects/package.ts";
import type { Primitive } from "../objects/primitive.ts";
import {
  emptyCell,
  emptyFunctionCell,
  emptySetfCell,
  isSymbol,
  type LispSymbol,
  recordToSymbol,
  symbolRecord,
} from "../objects/symbol.ts";
import type { LispFunction, Value } from "../objects/value.ts";
import { autoload, definitionLog } from "./autoload.ts";
import { makeEntryPoint } from "./entry-points.ts";
import { callLisp, typeError } from "./errors.ts";
import { setFunctionInfo } from "./function-info.ts";
import { isSbclFunction } from "./sbcl-user.ts";

const SETF = lispSymbol("setf");

/** A function name taken apart: the symbol, and whether the name is `(setf symbol)`. */
export interface FunctionName {
  readonly symbol: LispSymbol;
  readonly setf: boolean;
}

export function parseFunctionName(name: Value): FunctionName | undefined {
  if (isSymbol(name)) return { symbol: symbolRecord(name), setf: false };
  if (!(name instanceof Cons && name.car === SETF && name.cdr instanceof Cons)) return undefined;
  const { car: symbol, cdr: rest } = name.cdr;
  return rest === null && isSymbol(symbol)
    ? { symbol: symbolRecord(symbol), setf: true }
    : undefined;
}

export function checkFunctionName(name: Value): FunctionName {
  return (
    parseFunctionName(name) ?? typeError(name, "(or symbol (cons (eql setf) (cons symbol null)))")
  );
}

export function functionNameToLisp(symbol: LispSymbol, setf: boolean): Value {
  return setf ? list(SETF, recordToSymbol(symbol)) : recordToSymbol(symbol);
}

export function primitiveOf(symbol: LispSymbol, setf: boolean): Primitive | undefined {
  return setf ? symbol.setfPrimitive : symbol.primitive;
}

function fillCell(symbol: LispSymbol, setf: boolean, fn: LispFunction | undefined): void {
  if (setf) symbol.setfFn = fn ?? emptySetfCell;
  else symbol.fn = fn ?? emptyFunctionCell;
}

/** The global function, if there is one. A macro or special operator has none. */
export function findFunction(symbol: LispSymbol, setf = false): LispFunction | undefined {
  const current = setf ? symbol.setfFn : symbol.fn;
  if (current !== (setf ? emptySetfCell : emptyFunctionCell)) return current;
  const primitive = primitiveOf(symbol, setf);
  if (primitive === undefined) {
    const loaded = autoload(symbol, setf ? "SETF-FUNCTION" : "FUNCTION");
    return loaded ? findFunction(symbol, setf) : undefined;
  }
  const name = functionNameToLisp(symbol, setf);
  const entry = makeEntryPoint(primitive, name);
  setFunctionInfo(entry, { name, primitive });
  fillCell(symbol, setf, entry);
  return entry;
}

/** The global function. Without one it signals UNDEFINED-FUNCTION, whose restarts may supply one. */
export function functionOf(symbol: LispSymbol, setf = false): LispFunction {
  return findFunction(symbol, setf) ?? toFunction(missingFunction(symbol, setf));
}

function missingFunction(symbol: LispSymbol, setf: boolean): Value {
  return isSbclFunction(symbol, setf)
    ? callLisp("sbcl-namesake", symbol)
    : callLisp("undefined-function-error", functionNameToLisp(symbol, setf));
}

emptyCell.resolve = functionOf;

/** `undefined` empties the cell. It heeds no package lock. */
export function setFunction(symbol: LispSymbol, setf: boolean, fn: LispFunction | undefined): void {
  if (fn !== undefined) definitionLog.record?.(symbol, setf ? "SETF-FUNCTION" : "FUNCTION");
  if (setf) symbol.setfPrimitive = undefined;
  else symbol.primitive = undefined;
  fillCell(symbol, setf, fn);
}

/** The function that a function designator stands for. */
export function toFunction(designator: Value): LispFunction {
  if (typeof designator === "function") return designator;
  if (!isSymbol(designator)) return typeError(designator, "(or function symbol)");
  return functionOf(symbolRecord(designator));
}

/** Whether `fn` is the global function of `symbol`, as in a test for `#'eql`. */
export function isFunctionOf(fn: Value | undefined, symbol: LispSymbol): boolean {
  return fn === symbol || fn === symbol.fn;
}
