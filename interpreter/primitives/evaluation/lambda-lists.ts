/** The parser of lambda lists, for macros that are written in Lisp. */
import {
  isLambdaListKind,
  type LambdaList,
  type Parameter,
  parseLambdaList,
} from "../../compiler/expand/lambda-list.ts";
import { arrayToList, list } from "../../objects/cons.ts";
import { toLispBoolean } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";

function parse(source: Value, kind: Value): LambdaList {
  const name = checkSymbol(kind).name.toLowerCase();
  if (!isLambdaListKind(name)) return simpleError("~s is not a kind of lambda list.", kind);
  return parseLambdaList(source, name);
}

function parameterList({ target, initial, supplied }: Parameter, first = target): Value {
  return arrayToList([first, initial, supplied].filter((part) => part !== undefined));
}

/*
 * The values are the required variables; the optional parameters; the rest variable; the keyword
 * parameters; the &AUX parameters; whether there is &KEY, and &ALLOW-OTHER-KEYS; the specializers;
 * and the &WHOLE variable. A parameter is (VARIABLE [INITIAL [SUPPLIED]]), and for a keyword
 * parameter VARIABLE is a list of the keyword and the variable.
 */
defineValuesFunction("parse-lambda-list", "lambda-list kind", (source: Value, kind: Value) => {
  const parsed = parse(source, kind);
  const keys = parsed.keys?.map((key) => parameterList(key, list(key.keyword, key.target)));
  return values(
    arrayToList(parsed.required),
    arrayToList(parsed.optional.map((parameter) => parameterList(parameter))),
    parsed.rest ?? null,
    arrayToList(keys ?? []),
    arrayToList(parsed.aux.map((parameter) => parameterList(parameter))),
    toLispBoolean(keys !== undefined),
    toLispBoolean(parsed.allowOtherKeys),
    arrayToList(parsed.specializers),
    parsed.whole ?? null,
  );
});

// In the order in which they are bound. It does not look into nested lambda lists.
defineFunction("lambda-list-variables", "lambda-list kind", (source: Value, kind: Value) => {
  const { whole, required, optional, rest, keys = [], aux } = parse(source, kind);
  const named = ({ target, supplied }: Parameter): (Value | undefined)[] => [target, supplied];
  const all = [
    whole,
    ...required,
    ...optional.flatMap(named),
    rest,
    ...[...keys, ...aux].flatMap(named),
  ];
  return arrayToList(all.filter((variable) => variable !== undefined));
});
