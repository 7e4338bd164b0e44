import "./operators.ts";
import "./comparison.ts";
import "./rounding.ts";
import "./bits.ts";
import "./floats.ts";
import "./exponentials.ts";
import "./trigonometry.ts";
import "./random.ts";

export { add, divide, makeComplex, multiply, negate, subtract } from "./arithmetic.ts";
export { ash, depositByte, loadByte, logand, logior, lognot, logxor } from "./bits.ts";
export { compareReals, numberEqual } from "./comparison.ts";
export { checkNumber, checkReal, divisionByZero } from "./faults.ts";
export {
  floatTrap,
  nearestDouble,
  nearestSingle,
  toDouble,
  toRational,
  toSingle,
} from "./formats.ts";
export { integerLength } from "./integers.ts";
export { makeRatio } from "./rationals.ts";
export { divideRounding, modulo, remainderOf } from "./rounding.ts";
