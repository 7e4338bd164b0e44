import {
  type AnyArray,
  dimensionsOf,
  elementKindOf,
  elementKinds,
  isArray,
  LispArray,
} from "../../objects/array.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { Character } from "../../objects/character.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { isFuncallableInstance, Structure } from "../../objects/instance.ts";
import {
  Complex,
  DoubleFloat,
  type Integer,
  isFloat,
  isInteger,
  MOST_POSITIVE_FIXNUM,
  Ratio,
  SingleFloat,
} from "../../objects/number.ts";
import { CORE, KEYWORD, lispSymbol } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import { lisp, parseForm } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { classNameOf, classOf } from "../clos/index.ts";
import { compareReals } from "../numbers/index.ts";

const named = (name: string): LispSymbol => CORE.intern(name);

function integerType(value: Integer): Value {
  if (value === 0 || value === 1) return named("BIT");
  if (value < 0) return named(typeof value === "number" ? "FIXNUM" : "BIGNUM");
  if (typeof value === "number") return lisp`(integer 0 ${MOST_POSITIVE_FIXNUM})`;
  return lisp`(integer ${BigInt(MOST_POSITIVE_FIXNUM) + 1n})`;
}

function complexType({ real, imaginary }: Complex): Value {
  const exact = isInteger(real) && isInteger(imaginary) ? "INTEGER" : "RATIONAL";
  const part = isFloat(real) ? typeOf(real) : named(exact);
  const order = compareReals(real, imaginary);
  if (Number.isNaN(order)) return lisp`(complex ${part})`;
  const limits = order > 0 ? [imaginary, real] : [real, imaginary];
  return lisp`(complex (${part} @${limits}))`;
}

function arrayType(array: AnyArray): Value {
  const kind = elementKindOf(array);
  const dimensions = dimensionsOf(array);
  const simple = !(array instanceof LispArray) || array.simple;
  const element = parseForm(kind.type);
  if (dimensions.length === 1) {
    const [size] = dimensions;
    if (kind === elementKinds.bit) {
      return simple ? lisp`(simple-bit-vector ${size})` : lisp`(bit-vector ${size})`;
    }
    if (!simple) return lisp`(vector ${element} ${size})`;
    if (kind === elementKinds.t) return lisp`(simple-vector ${size})`;
  }
  return lisp`(${named(simple ? "SIMPLE-ARRAY" : "ARRAY")} ${element} ${arrayToList(dimensions)})`;
}

function characterType({ code }: Character): string {
  if (code === 10 || (code >= 32 && code < 127)) return "STANDARD-CHAR";
  return code < 128 ? "BASE-CHAR" : "CHARACTER";
}

export function typeOf(value: Value): Value {
  if (isInteger(value)) return integerType(value);
  if (value === null) return named("NULL");
  if (value instanceof Cons) return named("CONS");
  if (value instanceof Structure) return value.layout.name;
  if (value instanceof LispSymbol) {
    return named(value === T ? "BOOLEAN" : value.home === KEYWORD ? "KEYWORD" : "SYMBOL");
  }
  if (value instanceof SingleFloat) return named("SINGLE-FLOAT");
  if (value instanceof DoubleFloat) return named("DOUBLE-FLOAT");
  if (value instanceof Ratio) return named("RATIO");
  if (value instanceof Complex) return complexType(value);
  if (value instanceof Character) return named(characterType(value));
  if (isArray(value)) return arrayType(value);
  if (value instanceof BuiltInObject) return lispSymbol(value.className);
  if (typeof value === "function" && !isFuncallableInstance(value)) {
    return named("COMPILED-FUNCTION");
  }
  const metaobject = classOf(value);
  const name = classNameOf(metaobject);
  const proper = name instanceof LispSymbol && name.definitions?.get("CLASS") === metaobject;
  return proper ? name : metaobject;
}

defineFunction("type-of", "object", typeOf);
