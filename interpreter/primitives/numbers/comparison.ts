/** Comparing numbers. A float and a rational compare exactly, with no contagion. */
import { Complex, isFloat, Ratio, type Real } from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { imaginaryPart, realPart } from "./arithmetic.ts";
import { checkNumber, checkReal } from "./faults.ts";
import { doubleToRational, nearestDouble } from "./formats.ts";
import { compareRationals } from "./rationals.ts";

/** JavaScript compares a `bigint` with a `number` exactly. */
function order(x: number | bigint, y: number | bigint): number {
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN;
}

function compareRatio(x: Ratio, y: Real): number {
  if (!isFloat(y)) return compareRationals(x, y);
  if (!Number.isFinite(y.value)) return order(0, y.value);
  const rough = order(nearestDouble(x), y.value);
  return rough !== 0 ? rough : compareRationals(x, doubleToRational(y.value));
}

/** -1, 0 or 1; NaN if either is a NaN. It checks that both are reals. */
export function compareReals(left: Value, right: Value): number {
  if (typeof left === "number" && typeof right === "number") {
    return left < right ? -1 : left > right ? 1 : 0;
  }
  const first = isFloat(left) ? left.value : left;
  const second = isFloat(right) ? right.value : right;
  if (typeof first === "number" && typeof second === "number") {
    return first < second ? -1 : first > second ? 1 : first === second ? 0 : NaN;
  }
  const x = checkReal(left);
  const y = checkReal(right);
  if (x instanceof Ratio) return compareRatio(x, y);
  if (y instanceof Ratio) return 0 - compareRatio(y, x);
  return order(typeof x === "object" ? x.value : x, typeof y === "object" ? y.value : y);
}

export function numberEqual(left: Value, right: Value): boolean {
  if (typeof left === "number" && typeof right === "number") return left === right;
  const x = checkNumber(left);
  const y = checkNumber(right);
  if (typeof x !== "object" && typeof y !== "object") return x === y;
  if (x instanceof Ratio && y instanceof Ratio) {
    return x.numerator === y.numerator && x.denominator === y.denominator;
  }
  if (!(x instanceof Complex || y instanceof Complex)) return compareReals(x, y) === 0;
  return numberEqual(realPart(x), realPart(y)) && numberEqual(imaginaryPart(x), imaginaryPart(y));
}

type Relation = (left: Value, right: Value) => boolean;

/** Defines a predicate that holds between each argument and the next. It checks them all. */
export function defineChain(
  name: string,
  lambdaList: string,
  check: (value: Value) => Value,
  binary: Relation,
): void {
  const general = (first: Value, more: Value[]): boolean => {
    let holds = true;
    let previous = check(first);
    for (const next of more) {
      holds = binary(previous, next) && holds;
      previous = next;
    }
    return holds;
  };
  definePredicate(name, lambdaList, general, { binary });
}

/** Defines a predicate that holds between every two arguments. */
export function definePairwise(
  name: string,
  lambdaList: string,
  check: (value: Value) => Value,
  binary: Relation,
): void {
  const general = (first: Value, more: Value[]): boolean => {
    const all = [first, ...more].map(check);
    for (let later = 1; later < all.length; later++) {
      pollInterrupts();
      for (let earlier = 0; earlier < later; earlier++) {
        if (!binary(all[earlier], all[later])) return false;
      }
    }
    return true;
  };
  definePredicate(name, lambdaList, general, { binary });
}

const NUMBERS = "number &rest more-numbers";

defineChain("=", NUMBERS, checkNumber, numberEqual);
definePairwise("/=", NUMBERS, checkNumber, (x, y) => !numberEqual(x, y));
defineChain("<", NUMBERS, checkReal, (x, y) => compareReals(x, y) < 0);
defineChain(">", NUMBERS, checkReal, (x, y) => compareReals(x, y) > 0);
defineChain("<=", NUMBERS, checkReal, (x, y) => compareReals(x, y) <= 0);
defineChain(">=", NUMBERS, checkReal, (x, y) => compareReals(x, y) >= 0);

function defineExtreme(name: string, binary: (left: Value, right: Value) => Value): void {
  const general = (first: Value, more: Value[]): Value => more.reduce(binary, checkReal(first));
  defineFunction(name, NUMBERS, general, { binary, returns: "real" });
}

defineExtreme("max", (x, y) => (compareReals(x, y) < 0 ? y : x));
defineExtreme("min", (x, y) => (compareReals(x, y) > 0 ? y : x));
