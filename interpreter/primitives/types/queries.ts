/** TYPEP, SUBTYPEP, upgrading, and what DEFTYPE and the compiler call. */
import type { ElementKind } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { T, toLispBoolean } from "../../objects/symbol.ts";
import { parseForm } from "../../objects/template.ts";
import type { LispFunction, Optional, Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { definitionOf, setDefinition } from "../../runtime/definitions.ts";
import { simpleError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { single, twoValues } from "../../runtime/values.ts";
import {
  forgetParsedTypes,
  isParsedSubtype,
  parseType,
  typeDefinitions,
} from "../../types/cache.ts";
import { namesClass } from "../../types/classes.ts";
import { MAYBE, NO, YES } from "../../types/inhabitation.ts";
import { expandType, isKernelTypeName } from "../../types/parsing.ts";
import type { Predicate } from "../../types/predicates.ts";
import { upgradeElementType } from "../../types/upgrading.ts";

/** As for a declaration: a FUNCTION list admits any function, and VALUES tests its first type. */
export function typep(object: Value, specifier: Value): boolean {
  return parseType(specifier).test(object);
}

/** A test like `typep` that parses the specifier when first called, and follows redefinition. */
export function typeTest(specifier: Value): Predicate {
  let generation = -1;
  let test: Predicate = () => false;
  return (object) => {
    if (generation !== typeDefinitions.generation) {
      test = parseType(specifier).test;
      generation = typeDefinitions.generation;
    }
    return test(object);
  };
}

export function subtypep(
  subtype: Value,
  supertype: Value,
  environment: Optional = null,
): [isSubtype: boolean, certain: boolean] {
  const answer = isParsedSubtype(
    parseType(subtype, environment),
    parseType(supertype, environment),
  );
  return [answer === YES, answer !== MAYBE];
}

/** A type that is not defined yet upgrades to T. */
export function upgradedElementKind(specifier: Value, environment: Optional = null): ElementKind {
  const parsed = parseType(specifier, environment);
  return (parsed.elementKind ??= upgradeElementType(parsed.type));
}

const INTEGER = lispSymbol("integer");

/** The answer for `(integer low high)`, which programs often make afresh for each test. */
function isWithinFixnums(object: Value, specifier: Value): boolean | undefined {
  if (!(specifier instanceof Cons && specifier.car === INTEGER)) return undefined;
  const limits = specifier.cdr;
  if (!(limits instanceof Cons && limits.cdr instanceof Cons)) return undefined;
  const [low, { car: high, cdr: rest }] = [limits.car, limits.cdr];
  if (typeof low !== "number" || typeof high !== "number" || rest !== null) return undefined;
  return typeof object === "number" && object >= low && object <= high;
}

function lispTypep(object: Value, specifier: Value, environment: Optional): boolean {
  const within = isWithinFixnums(object, specifier);
  if (within !== undefined) return within;
  const { test, findings } = parseType(specifier, environment);
  if (findings.onlyDeclares) {
    simpleError("The type ~s can be declared, but TYPEP cannot test for it.", specifier);
  }
  return test(object);
}

function lispSubtypep(subtype: Value, supertype: Value, environment: Optional): Value {
  const [holds, certain] = subtypep(subtype, supertype, environment);
  return twoValues(toLispBoolean(holds), toLispBoolean(certain));
}

function typePredicate(specifier: Value): LispFunction {
  const test = typeTest(specifier);
  return (object) => single(test(object) ? T : null);
}

/** Complexes hold parts of any real type, so each is its own upgraded type. */
function upgradedComplexPartType(specifier: Value, environment: Optional): Value {
  if (isParsedSubtype(parseType(specifier, environment), parseType(lispSymbol("real"))) === NO) {
    simpleError("The parts of a complex are reals, and ~s is not a subtype of REAL.", specifier);
  }
  return expandType(specifier, environment);
}

function defineTypeExpander(name: Value, expander: Value): Value {
  if (name === null || isKernelTypeName(checkSymbol(name))) {
    simpleError("~s is a built-in type, and cannot be redefined.", name);
  }
  setDefinition(checkSymbol(name), "TYPE-EXPANDER", expander);
  forgetParsedTypes();
  return name;
}

function isTypeName(name: Value): boolean {
  const symbol = checkSymbol(name);
  if (name === null || isKernelTypeName(symbol) || namesClass(symbol)) return true;
  return definitionOf(symbol, "TYPE-EXPANDER") !== null;
}

definePredicate("typep", "object type-specifier &optional environment", lispTypep);
defineValuesFunction("subtypep", "type-1 type-2 &optional environment", lispSubtypep);
defineFunction("type-predicate", "specifier", typePredicate);
defineFunction("expand-type", "specifier &optional environment", expandType);
defineFunction("define-type-expander", "name expander", defineTypeExpander);
definePredicate("type-name-p", "symbol", isTypeName);
defineFunction(
  "upgraded-array-element-type",
  "typespec &optional environment",
  (specifier: Value, environment: Optional) =>
    parseForm(upgradedElementKind(specifier, environment).type),
);
defineFunction(
  "upgraded-complex-part-type",
  "typespec &optional environment",
  upgradedComplexPartType,
);
