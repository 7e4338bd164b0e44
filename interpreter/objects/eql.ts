import { BoxedNumber, Complex, DoubleFloat, Ratio, SingleFloat } from "./number.ts";
import type { Value } from "./value.ts";

export function eql(left: Value, right: Value): boolean {
  return left === right || (isBoxedNumber(left) && sameBoxed(left, right));
}

function sameBoxed(left: Value, right: Value): boolean {
  if (left instanceof DoubleFloat) {
    return right instanceof DoubleFloat && Object.is(left.value, right.value);
  }
  if (left instanceof SingleFloat) {
    return right instanceof SingleFloat && Object.is(left.value, right.value);
  }
  if (left instanceof Ratio) {
    return (
      right instanceof Ratio &&
      left.numerator === right.numerator &&
      left.denominator === right.denominator
    );
  }
  return (
    left instanceof Complex &&
    right instanceof Complex &&
    eql(left.real, right.real) &&
    eql(left.imaginary, right.imaginary)
  );
}

/** Whether EQL on this object needs more than `===`. */
export function isBoxedNumber(value: Value): boolean {
  return value instanceof BoxedNumber;
}
