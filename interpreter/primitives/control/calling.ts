/** Calling functions, and what can be learned about one. */
import { listingOf } from "../../compiler/emit/listing.ts";
import { CALL_ARGUMENTS_LIMIT, spreadArguments } from "../../runtime/dynamic-calls.ts";
import { LAMBDA_LIST_KEYWORDS } from "../../compiler/expand/lambda-list.ts";
import { backtrace } from "../../compiler/linking/backtrace.ts";
import { arrayToList, list } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { LispString, makeString } from "../../objects/string.ts";
import { T, toLispBoolean } from "../../objects/symbol.ts";
import type { LispFunction, Optional, Value } from "../../objects/value.ts";
import { checkIndex, checkRange, listToArray } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { Quit } from "../../runtime/exits.ts";
import {
  functionArity,
  functionDocumentation,
  functionLambdaList,
  functionName,
  setFunctionDocumentation,
} from "../../runtime/function-info.ts";
import { toFunction } from "../../runtime/functions.ts";
import { guarded } from "../../runtime/guard.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { returnValues, single, twoValues, values } from "../../runtime/values.ts";
import { defineConstant, defineThreadVariable, defineVariable } from "../../runtime/variables.ts";

export function checkFunction(value: Value): LispFunction {
  return typeof value === "function" ? value : typeError(value, "function");
}

defineConstant("call-arguments-limit", CALL_ARGUMENTS_LIMIT);
defineConstant("multiple-values-limit", CALL_ARGUMENTS_LIMIT);
// V8 allows a function 65,534 parameters.
defineConstant("lambda-parameters-limit", 32768);
defineConstant("lambda-list-keywords", arrayToList(LAMBDA_LIST_KEYWORDS.map(lispSymbol)));

defineValuesFunction("funcall", "function &rest arguments", (fn: Value, args: Value[]) =>
  toFunction(fn)(...args),
);

defineValuesFunction(
  "apply",
  "function argument &rest arguments",
  (fn: Value, first: Value, more: Value[]) => {
    const args = [first, ...more];
    const spread = spreadArguments(args.pop() ?? null);
    return toFunction(fn)(...args, ...spread);
  },
);

defineValuesFunction("values", "&rest objects", returnValues);
defineValuesFunction("values-list", "list", (items: Value) => returnValues(listToArray(items)));

defineFunction("identity", "object", (object: Value) => object);
definePredicate("not", "object", (object: Value) => object === null);
definePredicate("functionp", "object", (object: Value) => typeof object === "function");
definePredicate("compiled-function-p", "object", (object: Value) => typeof object === "function");

defineFunction("complement", "function", (designator: Value): LispFunction => {
  const fn = toFunction(designator);
  return (...args) => single(toLispBoolean(fn(...args) === null));
});

defineFunction(
  "constantly",
  "value",
  (value: Value): LispFunction =>
    () =>
      single(value),
);

defineValuesFunction("call-guarded", "thunk", (thunk: Value) => guarded(toFunction(thunk)));
for (const name of ["known-the", "declared-the"])
  defineValuesFunction(name, "type value", (_type: Value, value: Value) => single(value));

defineValuesFunction("function-lambda-expression", "function", (fn: Value) => {
  const name = functionName(checkFunction(fn));
  return values(null, T, name instanceof LispString ? null : name);
});

defineFunction("function-name", "function", (fn: Value) => functionName(checkFunction(fn)));

// The second value says whether the lambda list is known.
defineValuesFunction("function-lambda-list", "function", (fn: Value) => {
  const lambdaList = functionLambdaList(checkFunction(fn));
  return twoValues(lambdaList ?? null, toLispBoolean(lambdaList !== undefined));
});

defineFunction("function-documentation", "function", (fn: Value) =>
  functionDocumentation(checkFunction(fn)),
);
defineFunction("(setf function-documentation)", "text function", (text: Value, fn: Value) => {
  setFunctionDocumentation(checkFunction(fn), text);
  return text;
});

defineValuesFunction("function-arity", "function", (fn: Value) => {
  const { least, most } = functionArity(checkFunction(fn));
  return twoValues(least, most === Infinity ? null : most);
});

// Each frame is a list of a name, a file, a line, a column and whether it is the library's.
defineFunction("backtrace-frames", "&optional limit", (limit: Optional) =>
  arrayToList(
    backtrace(limit === undefined ? 100 : checkIndex(limit)).map(
      ({ name, file, position, library }) =>
        list(
          name === undefined ? null : makeString(name),
          file === undefined ? null : makeString(file),
          position?.line ?? null,
          position?.column ?? null,
          toLispBoolean(library),
        ),
    ),
  ),
);

/** The host's function of a condition that no handler took. It must not return. */
export const DEBUGGER = defineThreadVariable("*debugger*", null);

defineVariable("ext:*args*", null);

defineFunction(
  "ext:quit",
  "&optional status",
  (status: Optional): Value => {
    throw new Quit(status === undefined ? 0 : checkRange(status, 0, 255));
  },
  { documentation: "Runs every pending cleanup, and ends the program with STATUS, or 0." },
);

defineFunction("function-code", "function", (fn: Value) =>
  makeString(listingOf(String(checkFunction(fn)))),
);
