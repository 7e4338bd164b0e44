/** The sequence that a result type asks for, as in MAKE-SEQUENCE, MAP, CONCATENATE and MERGE. */
import { type ElementKind, elementKinds } from "../../objects/array.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { lisp, parseForm } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { errorOfType, simpleError, typeError } from "../../runtime/errors.ts";
import { vectorOfElements } from "../arrays/storage.ts";
import { expandType, subtypep, typep, upgradedElementKind } from "../types/index.ts";

export interface ResultType {
  /** `undefined` for a list. */
  readonly kind: ElementKind | undefined;
  /** What a result must be checked against, if not every one of that kind will do. */
  readonly restriction: Value | undefined;
}

function named(kind: ElementKind | undefined, ...names: string[]): [Value, ResultType][] {
  return names.map((name) => [lispSymbol(name), { kind, restriction: undefined }]);
}

const PLAIN_TYPES = new Map([
  ...named(undefined, "list"),
  ...named(elementKinds.t, "vector", "simple-vector"),
  ...named(elementKinds.character, "string", "simple-string", "base-string", "simple-base-string"),
  ...named(elementKinds.bit, "bit-vector", "simple-bit-vector"),
]);

const VECTOR = lispSymbol("vector");
const ARRAY = lispSymbol("array");
const SIMPLE_ARRAY = lispSymbol("simple-array");
const UNSPECIFIED = lispSymbol("*");

/** For `(vector element ...)` and `(array element (size))`, which need no reasoning about types. */
function statedElementType(specifier: Value): Value | undefined {
  if (!(specifier instanceof Cons && specifier.cdr instanceof Cons)) return undefined;
  const { car: element, cdr: rest } = specifier.cdr;
  if (specifier.car === VECTOR) return element;
  if (specifier.car !== ARRAY && specifier.car !== SIMPLE_ARRAY) return undefined;
  const shape = rest instanceof Cons ? rest.car : null;
  return shape === 1 || (shape instanceof Cons && shape.cdr === null) ? element : undefined;
}

function isSubtype(specifier: Value, supertype: Value): boolean {
  return subtypep(specifier, supertype)[0];
}

function resultKind(specifier: Value): ElementKind | undefined {
  const element = statedElementType(specifier) ?? statedElementType(expandType(specifier, null));
  if (element === UNSPECIFIED) return elementKinds.t;
  if (element !== undefined) return upgradedElementKind(element);
  if (specifier !== null && isSubtype(specifier, lisp`list`)) return undefined;
  if (specifier !== null && isSubtype(specifier, VECTOR)) {
    const vectorOf = (kind: ElementKind): Value => lisp`(vector ${parseForm(kind.type)})`;
    const stated = Object.values(elementKinds).find((kind) => isSubtype(specifier, vectorOf(kind)));
    if (stated !== undefined) return stated;
    if (isSubtype(specifier, lisp`string`)) return elementKinds.character;
    const excludes = (kind: ElementKind): boolean =>
      isSubtype(lisp`(and ${specifier} ${vectorOf(kind)})`, null);
    if (!Object.values(elementKinds).some(excludes)) return elementKinds.t;
    return simpleError("The vector type ~s does not settle on one element type.", specifier);
  }
  const initargs = { datum: specifier, "expected-type": lisp`(member list vector)` };
  return errorOfType("type-error", initargs, "~s is not a type of list or of vector.", specifier);
}

export function resultTypeOf(specifier: Value): ResultType {
  return PLAIN_TYPES.get(specifier) ?? { kind: resultKind(specifier), restriction: specifier };
}

export function checkResult({ restriction }: ResultType, result: Value): Value {
  if (restriction === undefined || typep(result, restriction)) return result;
  return typeError(result, restriction);
}

/** It may take the array over. */
export function resultOfElements(type: ResultType, elements: Value[]): Value {
  const { kind } = type;
  return checkResult(type, kind ? vectorOfElements(kind, elements) : arrayToList(elements));
}
