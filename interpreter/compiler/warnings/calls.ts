/**
 * Warnings of calls that cannot fit their function's lambda list or control string. The standard
 * and local functions cannot change, so those are full warnings and come at once. Any other function
 * may yet be redefined, so its calls wait for the end of the unit, and are style warnings.
 */
import { isString, stringText } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import { COMMON_LISP, isKeyword, keyword } from "../../objects/package.ts";
import { emptyFunctionCell, emptySetfCell, LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { printToText } from "../../printer/index.ts";
import { autoload } from "../../runtime/autoload.ts";
import { callLisp } from "../../runtime/errors.ts";
import { functionLambdaList } from "../../runtime/function-info.ts";
import { type FunctionName, functionNameToLisp, primitiveOf } from "../../runtime/functions.ts";
import { type Signature, signatureOf } from "../../runtime/primitives.ts";
import { collectValues } from "../../runtime/values.ts";
import type { Environment } from "../environment.ts";
import { parseLambdaListIfValid } from "../expand/lambda-list.ts";
import { isFormOf, QUOTE } from "../expand/syntax.ts";
import { noteTypeUse, reviewBeforeRunning, unitOf } from "./names.ts";
import { currentPlace } from "./places.ts";
import { type Note, warnHere } from "./review.ts";
import type { CompilationUnit } from "./unit.ts";

const ALLOW_OTHER_KEYS = keyword("ALLOW-OTHER-KEYS");
const MISFIT = "~s is called with ~a.";

/** The value of each argument that is a constant. */
type Constants = readonly (Value | undefined)[];
type Shape = Omit<Signature, "keys"> & { readonly keys: readonly Value[] | undefined };

const NO_PARAMETERS: Shape = {
  required: 0,
  optional: 0,
  rest: false,
  keys: undefined,
  allowOtherKeys: false,
};
const shapes = new WeakMap<Cons, Shape | undefined>();

/** `undefined` for a lambda list that is unknown or faulty. */
function shapeOf(lambdaList: Value | undefined): Shape | undefined {
  if (!(lambdaList instanceof Cons)) return lambdaList === null ? NO_PARAMETERS : undefined;
  if (shapes.has(lambdaList)) return shapes.get(lambdaList);
  const list = parseLambdaListIfValid(lambdaList, "specialized");
  const shape = list && {
    required: list.required.length,
    optional: list.optional.length,
    rest: list.rest !== undefined,
    keys: list.keys?.map((key) => key.keyword),
    allowOtherKeys: list.allowOtherKeys,
  };
  shapes.set(lambdaList, shape);
  return shape;
}

/** Generic functions and closures have no lambda list here. */
function currentShape({ symbol, setf }: FunctionName): Shape | undefined {
  const primitive = primitiveOf(symbol, setf);
  if (primitive !== undefined) return signatureOf(primitive);
  const fn = setf ? symbol.setfFn : symbol.fn;
  const empty = fn === emptyFunctionCell || fn === emptySetfCell;
  return empty ? undefined : shapeOf(functionLambdaList(fn));
}

function expectedShape(name: FunctionName, unit: CompilationUnit): Shape | undefined {
  const definition = unit.definitionOf(name);
  if (definition?.lambdaList === undefined) return currentShape(name);
  const shape = shapeOf(definition.lambdaList);
  return definition.generic && shape?.keys ? { ...shape, rest: true, keys: undefined } : shape;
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

function constantOf(form: Value): Value | undefined {
  if (isFormOf(form, QUOTE)) return form.cdr instanceof Cons ? form.cdr.car : undefined;
  const evaluates = form instanceof Cons || (form instanceof LispSymbol && !isKeyword(form));
  return evaluates ? undefined : form;
}

function checkNow(name: Value, shape: Shape | undefined, forms: Value[], env: Environment): void {
  const fault = faultOf(shape, forms.map(constantOf));
  if (fault !== undefined) warnHere(env, "WARNING", MISFIT, name, fault);
}

export function checkLocalCall(
  name: Value,
  lambdaList: Value,
  forms: Value[],
  env: Environment,
): void {
  if (reviewBeforeRunning(env)) checkNow(name, shapeOf(lambdaList), forms, env);
}

/** Which argument of each function is a control string, followed by its own arguments. */
const CONTROL_POSITIONS = new Map([
  ["FORMAT", 1],
  ["CERROR", 1],
  ["ERROR", 0],
  ["WARN", 0],
  ["SIGNAL", 0],
  ["BREAK", 0],
]);

function checkControlString(
  symbol: LispSymbol,
  forms: Value[],
  env: Environment,
  thorough: boolean,
): void {
  const at = CONTROL_POSITIONS.get(symbol.name) ?? forms.length;
  const control = forms.at(at) ?? null;
  if (symbol.name === "FORMAT" && isString(forms.at(0) ?? null))
    return warnHere(
      env,
      "WARNING",
      "FORMAT needs a destination, such as T or NIL, before ~s.",
      forms[0],
    );
  if (!isString(control)) return;
  const given = forms.length - at - 1;
  // Most strings are plain enough to be seen to fit without loading FORMAT's parser.
  const rest = stringText(control).replace(/~[%&~]/g, "");
  const [directives, plain] = [/~/g, /~[asd]/gi].map((pattern) => rest.match(pattern)?.length ?? 0);
  if (thorough ? directives === plain && plain === given : plain <= given) return;
  const [least, most, fault] = collectValues(callLisp("format-argument-range", control));
  if (fault) return warnHere(env, "WARNING", "~a", fault);
  const message = "~s is given ~d argument~:p for the control string ~s, which ~a ~d.";
  if (typeof least === "number" && given < least) {
    const verb = least === most ? "needs" : "needs at least";
    warnHere(env, "WARNING", message, symbol, given, control, verb, least);
  } else if (typeof most === "number" && given > most && symbol.name !== "CERROR") {
    const verb = least === most ? "uses" : "uses at most";
    warnHere(env, "STYLE-WARNING", message, symbol, given, control, verb, most);
  }
}

const RESULT_TYPE_FIRST = new Set(["MAP", "CONCATENATE", "MAKE-SEQUENCE", "MERGE"]);

/** It comes before compiler macros, which would hide the call that was written. */
export function checkStandardCall(name: FunctionName, forms: Value[], env: Environment): void {
  const { symbol, setf } = name;
  const review = symbol.home === COMMON_LISP && !setf ? reviewBeforeRunning(env) : undefined;
  if (review === undefined) return;
  // A script does not load a module only to check a call that may never run.
  if (review.thorough && symbol.primitive === undefined) autoload(symbol, "FUNCTION");
  checkNow(symbol, currentShape(name), forms, env);
  checkControlString(symbol, forms, env, review.thorough);
  const type = RESULT_TYPE_FIRST.has(symbol.name) ? constantOf(forms.at(0) ?? null) : undefined;
  if (type instanceof LispSymbol) noteTypeUse(type, env);
}

export function checkProgramsCall(name: FunctionName, forms: Value[], env: Environment): void {
  const review = reviewBeforeRunning(env);
  if (review === undefined || (name.symbol.home === COMMON_LISP && !name.setf)) return;
  const unit = unitOf(review);
  const [args, place] = [forms.map(constantOf), currentPlace()];
  const judge = (): Note | undefined => {
    const fault = faultOf(expectedShape(name, unit), args);
    if (fault === undefined) return undefined;
    const written = functionNameToLisp(name.symbol, name.setf);
    return { severity: "STYLE-WARNING", place, control: MISFIT, args: [written, fault] };
  };
  if (review.thorough || judge() !== undefined) unit.defer(judge);
}
