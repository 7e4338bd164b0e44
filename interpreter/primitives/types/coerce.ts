import { isString, isVector } from "../../objects/array.ts";
import { Cons, isList } from "../../objects/cons.ts";
import {
  Complex,
  DoubleFloat,
  isNumber,
  isReal,
  type LispNumber,
  SingleFloat,
} from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { isSymbol } from "../../objects/symbol.ts";
import { lisp, parseForm } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { callLisp, errorOfType } from "../../runtime/errors.ts";
import { functionOf, parseFunctionName } from "../../runtime/functions.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { imaginaryPart, realPart } from "../numbers/arithmetic.ts";
import { convertFloat, DOUBLE, type FloatFormat, SINGLE } from "../numbers/formats.ts";
import { makeComplex, toDouble, toSingle } from "../numbers/index.ts";
import { isParsedSubtype, type ParsedType, parseType } from "../../types/cache.ts";
import { YES } from "../../types/inhabitation.ts";

const DOUBLE_FLOAT = lispSymbol("double-float");
const SINGLE_FLOAT = lispSymbol("single-float");
const LAMBDA = lispSymbol("lambda");
const CONCATENATE = lispSymbol("concatenate");

const families = new Map<string, ParsedType>();

/** Whether the type is a subtype of the standard one with this text. */
function isWithin(type: ParsedType, text: string): boolean {
  let family = families.get(text);
  if (family === undefined) families.set(text, (family = parseType(parseForm(text))));
  return isParsedSubtype(type, family) === YES;
}

function convertComplex(number: LispNumber, format: FloatFormat): Complex {
  const real = convertFloat(realPart(number), format);
  return new Complex(real, convertFloat(imaginaryPart(number), format));
}

function convertNumber(number: LispNumber, type: ParsedType): Value {
  if (isReal(number)) {
    if (isWithin(type, "double-float")) return convertFloat(number, DOUBLE);
    if (isWithin(type, "float")) return convertFloat(number, SINGLE);
  }
  if (isWithin(type, "(complex double-float)")) return convertComplex(number, DOUBLE);
  if (isWithin(type, "(complex single-float)")) return convertComplex(number, SINGLE);
  if (isWithin(type, "(complex float)")) {
    return convertComplex(number, realPart(number) instanceof DoubleFloat ? DOUBLE : SINGLE);
  }
  return isReal(number) && isWithin(type, "complex") ? makeComplex(number, 0) : number;
}

function convertToFunction(object: Value): Value {
  if (object instanceof Cons && object.car === LAMBDA) return callLisp("eval", lisp`#'${object}`);
  const name = parseFunctionName(object);
  return name === undefined ? object : functionOf(name.symbol, name.setf);
}

/** The object itself where no rule applies. */
function convert(object: Value, type: ParsedType, specifier: Value): Value {
  if (isWithin(type, "nil")) return object;
  if (isNumber(object)) return convertNumber(object, type);
  if ((isList(object) || isVector(object)) && isWithin(type, "sequence")) {
    return functionOf(CONCATENATE)(specifier, object);
  }
  if ((isString(object) || isSymbol(object)) && isWithin(type, "character")) {
    return callLisp("character", object);
  }
  return isWithin(type, "function") ? convertToFunction(object) : object;
}

export function coerce(object: Value, specifier: Value): Value {
  if (specifier === DOUBLE_FLOAT && isReal(object)) return new DoubleFloat(toDouble(object));
  if (specifier === SINGLE_FLOAT && isReal(object)) return new SingleFloat(toSingle(object));
  const type = parseType(specifier);
  if (type.test(object)) return object;
  const result = convert(object, type, specifier);
  if (type.test(result)) return result;
  // A rational stays one, as no complex has rational parts and an imaginary part of 0.
  if (isReal(result) && isWithin(type, "complex") && !isWithin(type, "nil")) return result;
  const initargs = { datum: object, "expected-type": specifier };
  return errorOfType("type-error", initargs, "~s cannot be coerced to ~s.", object, specifier);
}

defineFunction("coerce", "object result-type", coerce);
