/** Turns a parsed type into a closure that tests for it. */
import { dimensionsOf, elementKindOf, isArray, LispArray } from "../objects/array.ts";
import { Cons } from "../objects/cons.ts";
import { eql, isBoxedNumber } from "../objects/eql.ts";
import { Complex } from "../objects/number.ts";
import type { Value } from "../objects/value.ts";
import { compareReals } from "../primitives/numbers/index.ts";
import { classPredicate } from "./classes.ts";
import {
  ALL_DOMAINS,
  type ArrayType,
  Domain,
  domainOf,
  integerLimits,
  type RangeType,
  type Type,
} from "./model.ts";

export type Predicate = (value: Value) => boolean;

function rangePredicate(type: RangeType): Predicate {
  const { domains, low, high } = type;
  if (domains === Domain.integer) {
    const [least, most] = integerLimits(type);
    const roughLeast = Number(least);
    const roughMost = Number(most);
    return (value) =>
      typeof value === "number"
        ? value >= roughLeast && value <= roughMost
        : typeof value === "bigint" && value >= least && value <= most;
  }
  return (value) =>
    (domainOf(value) & domains) !== 0 &&
    (low === undefined || compareReals(value, low.value) >= (low.exclusive ? 1 : 0)) &&
    (high === undefined || compareReals(high.value, value) >= (high.exclusive ? 1 : 0));
}

function memberPredicate(objects: readonly Value[]): Predicate {
  const boxed = objects.filter(isBoxedNumber);
  const identical = new Set(objects);
  if (boxed.length === 0) return (value) => identical.has(value);
  return (value) => identical.has(value) || boxed.some((object) => eql(object, value));
}

export function dimensionsFit(
  actual: readonly (number | undefined)[],
  wanted: readonly (number | undefined)[],
): boolean {
  if (actual.length !== wanted.length) return false;
  for (let axis = 0; axis < wanted.length; axis++) {
    if (wanted[axis] !== undefined && wanted[axis] !== actual[axis]) return false;
  }
  return true;
}

function arrayPredicate({ simple, element, dimensions }: ArrayType): Predicate {
  const anyVector = dimensions?.length === 1 && dimensions[0] === undefined;
  return (value) => {
    if (!isArray(value)) return false;
    if (element !== undefined && elementKindOf(value) !== element) return false;
    if (value instanceof LispArray) {
      if (simple && !value.simple) return false;
    } else if (anyVector) return true;
    return dimensions === undefined || dimensionsFit(dimensionsOf(value), dimensions);
  };
}

/** AND is decided by the first part that fails, and OR by the first that holds. */
function junctionPredicate(parts: readonly Type[], deciding: boolean): Predicate {
  const tests = parts.map(predicateOf);
  return (value) => {
    for (const test of tests) if (test(value) === deciding) return deciding;
    return !deciding;
  };
}

export function predicateOf(type: Type): Predicate {
  switch (type.kind) {
    case "domain": {
      const { domains } = type;
      return domains === ALL_DOMAINS ? () => true : (value) => (domainOf(value) & domains) !== 0;
    }
    case "range":
      return rangePredicate(type);
    case "member":
      return memberPredicate(type.objects);
    case "array":
      return arrayPredicate(type);
    case "complex": {
      const part = predicateOf(type.part);
      return (value) => value instanceof Complex && part(value.real) && part(value.imaginary);
    }
    case "cons": {
      const car = predicateOf(type.car);
      const cdr = predicateOf(type.cdr);
      return (value) => value instanceof Cons && car(value.car) && cdr(value.cdr);
    }
    case "satisfies":
      return (value) => type.name.fn(value) !== null;
    case "signature":
      return () => true;
    case "and":
    case "or":
      return junctionPredicate(type.parts, type.kind === "or");
    case "not": {
      const part = predicateOf(type.part);
      return (value) => !part(value);
    }
    default:
      return classPredicate(type);
  }
}
