/**
 * Warnings, within a compilation unit, of calls that cannot fit their function's lambda list. The
 * standard and local functions cannot change, so those are full warnings and come at once. Any other
 * function may yet be redefined, so its calls wait for the end of the unit, and are style warnings.
 */
import { arrayToList, list } from "../../objects/cons.ts";
import { COMMON_LISP, keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { emptyFunctionCell, emptySetfCell, type LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { printToText } from "../../printer/index.ts";
import { autoload } from "../../runtime/autoload.ts";
import { warn } from "../../runtime/errors.ts";
import { functionLambdaList } from "../../runtime/function-info.ts";
import { type FunctionName, functionNameToLisp, primitiveOf } from "../../runtime/functions.ts";
import { defineFunction, type Signature, signatureOf } from "../../runtime/primitives.ts";
import { currentLocation, NAME_OBSERVER } from "../compilation.ts";
import type { Node } from "../tree.ts";
import { parseLambdaList } from "./lambda-list.ts";

const ALLOW_OTHER_KEYS = keyword("ALLOW-OTHER-KEYS");

/** The value of each argument that is a constant. */
type Constants = readonly (Value | undefined)[];
type Shape = Omit<Signature, "keys"> & { readonly keys: readonly Value[] | undefined };

interface UnitCalls {
  readonly calls: { name: FunctionName; args: Constants; location: string | undefined }[];
  /** The lambda lists of the unit's DEFUNs, for plain and SETF names. */
  readonly defined: readonly [Map<LispSymbol, Value>, Map<LispSymbol, Value>];
}

/** A unit is known by its observer. */
const units = new WeakMap<object, UnitCalls>();

function currentUnit(): UnitCalls | undefined {
  const observer = NAME_OBSERVER.value;
  if (typeof observer !== "function") return undefined;
  if (!units.has(observer)) units.set(observer, { calls: [], defined: [new Map(), new Map()] });
  return units.get(observer);
}

function shapeOf(lambdaList: Value): Shape {
  const { required, optional, rest, keys, allowOtherKeys } = parseLambdaList(lambdaList, "macro");
  return {
    required: required.length,
    optional: optional.length,
    rest: rest !== undefined,
    keys: keys?.map((key) => key.keyword),
    allowOtherKeys,
  };
}

/** Generic functions and closures have no lambda list here. */
function currentShape({ symbol, setf }: FunctionName): Shape | undefined {
  const primitive = primitiveOf(symbol, setf);
  if (primitive !== undefined) return signatureOf(primitive);
  const fn = setf ? symbol.setfFn : symbol.fn;
  const empty = fn === emptyFunctionCell || fn === emptySetfCell;
  const lambdaList = empty ? undefined : functionLambdaList(fn);
  return lambdaList === undefined ? undefined : shapeOf(lambdaList);
}

function countFault({ required, optional, rest, keys }: Shape, count: number): string | undefined {
  const most = rest || keys ? Infinity : required + optional;
  if (count >= required && count <= most) return undefined;
  const range = most === Infinity ? `at least ${required}` : `${required} to ${most}`;
  const wanted = most === required ? required : range;
  return `${count} argument${count === 1 ? "" : "s"}, but takes ${wanted}`;
}

function keywordFault(shape: Shape, args: Constants): string | undefined {
  const { keys } = shape;
  if (keys === undefined) return undefined;
  const pairs = args.slice(shape.required + shape.optional);
  if (pairs.length % 2 !== 0) return "an odd number of keyword arguments";
  const given = pairs.filter((_, index) => index % 2 === 0);
  const mayAllow = given.some((key) => key === undefined || key === ALLOW_OTHER_KEYS);
  if (shape.allowOtherKeys || mayAllow) return undefined;
  const unknown = given.find((key) => key !== undefined && !keys.includes(key));
  if (unknown === undefined) return undefined;
  return `the keyword ${printToText(unknown, true)}, which it does not take`;
}

function faultOf(shape: Shape | undefined, args: Constants): string | undefined {
  return shape && (countFault(shape, args.length) ?? keywordFault(shape, args));
}

function constantsOf(args: readonly Node[]): Constants {
  return args.map((node) => (node.kind === "constant" ? node.value : undefined));
}

function checkNow(name: Value, shape: Shape | undefined, args: readonly Node[]): void {
  const fault = faultOf(shape, constantsOf(args));
  if (fault !== undefined) warn("~s is called with ~a.", name, fault);
}

export function checkLocalCall(name: Value, lambdaList: Value, args: readonly Node[]): void {
  if (currentUnit() !== undefined) checkNow(name, shapeOf(lambdaList), args);
}

export function checkGlobalCall(name: FunctionName, args: readonly Node[]): void {
  const unit = currentUnit();
  if (unit === undefined) return;
  const { symbol, setf } = name;
  if (symbol.home === COMMON_LISP && !setf) {
    if (symbol.primitive === undefined) autoload(symbol, "FUNCTION");
    checkNow(symbol, currentShape(name), args);
  } else unit.calls.push({ name, args: constantsOf(args), location: currentLocation() });
}

export function noteLambdaList({ symbol, setf }: FunctionName, lambdaList: Value): void {
  currentUnit()?.defined[Number(setf)].set(symbol, lambdaList);
}

// Each item is (name fault location).
defineFunction("faulty-calls", "", () => {
  const unit = currentUnit();
  const faulty = unit?.calls.flatMap(({ name, args, location }) => {
    const lambdaList = unit.defined[Number(name.setf)].get(name.symbol);
    const fault = faultOf(
      lambdaList === undefined ? currentShape(name) : shapeOf(lambdaList),
      args,
    );
    if (fault === undefined) return [];
    const place = location === undefined ? null : makeString(location);
    return [list(functionNameToLisp(name.symbol, name.setf), makeString(fault), place)];
  });
  return arrayToList(faulty ?? []);
});
