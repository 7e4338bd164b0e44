/**
 * The elementary functions of x + iy, in doubles. The inverse functions are built from square
 * roots of 1 - z and 1 + z, as Kahan proposed, which puts each branch cut where the standard has it.
 */
import { copySign } from "./formats.ts";
import { hypotenuse } from "./operators.ts";

export type Point = readonly [real: number, imaginary: number];
export type PlaneFunction = (x: number, y: number) => Point;

/** Past this, squares overflow and the inverse functions equal their logarithmic asymptotes. */
const HUGE = 1e150;

export function complexSqrt(x: number, y: number): Point {
  if (x === 0 && y === 0) return [0, y];
  const size = Math.max(Math.abs(x), Math.abs(y));
  const scale = size > 1e300 ? 2 ** -2 : size < 1e-300 ? 2 ** 54 : 1;
  const [scaledX, scaledY] = [x * scale * scale, y * scale * scale];
  const larger = Math.sqrt((Math.abs(scaledX) + hypotenuse(scaledX, scaledY)) / 2) / scale;
  const smaller = Math.abs(y) / larger / 2;
  return x >= 0 ? [larger, copySign(smaller, y)] : [smaller, copySign(larger, y)];
}

function logMagnitude(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  const smaller = Math.min(Math.abs(x), Math.abs(y));
  if (larger > HUGE) return Math.log(Math.hypot(x / 2, y / 2)) + Math.LN2;
  if (larger < 0.7 || larger > 1.25) return Math.log(hypotenuse(x, y));
  return Math.log1p((larger - 1) * (larger + 1) + smaller * smaller) / 2;
}

export function complexLog(x: number, y: number): Point {
  return [logMagnitude(x, y), Math.atan2(y, x)];
}

export function complexExp(x: number, y: number): Point {
  const length = Math.exp(x);
  return [length * Math.cos(y), y === 0 ? y : length * Math.sin(y)];
}

export function complexSinh(x: number, y: number): Point {
  return [Math.sinh(x) * Math.cos(y), Math.cosh(x) * Math.sin(y)];
}

export function complexCosh(x: number, y: number): Point {
  return [Math.cosh(x) * Math.cos(y), Math.sinh(x) * Math.sin(y)];
}

export function complexTanh(x: number, y: number): Point {
  if (Math.abs(x) > 20) {
    return [Math.sign(x), 4 * Math.sin(y) * Math.cos(y) * Math.exp(-2 * Math.abs(x))];
  }
  const tangent = Math.tan(y);
  const secantSquared = 1 + tangent * tangent;
  const sinh = Math.sinh(x);
  const divisor = 1 + secantSquared * sinh * sinh;
  return [(secantSquared * Math.cosh(x) * sinh) / divisor, tangent / divisor];
}

// In 1 - z the imaginary part is 0 - y, so both zeros lie below the cut to the right of 1.

export function complexAsin(x: number, y: number): Point {
  const [a, b] = complexSqrt(1 - x, 0 - y);
  const [c, d] = complexSqrt(1 + x, y);
  if (Math.abs(x) > HUGE || Math.abs(y) > HUGE) {
    return [Math.atan2(x, Math.abs(y)), copySign(logMagnitude(x, y) + Math.LN2, a * d - b * c)];
  }
  return [Math.atan2(x, a * c - b * d), Math.asinh(a * d - b * c)];
}

export function complexAcos(x: number, y: number): Point {
  const [a, b] = complexSqrt(1 - x, 0 - y);
  const [c, d] = complexSqrt(1 + x, y);
  return [2 * Math.atan2(a, c), largeAsinh(c * b - d * a, x, y)];
}

export function complexAcosh(x: number, y: number): Point {
  const [a, b] = complexSqrt(x - 1, y);
  const [c, d] = complexSqrt(x + 1, y);
  return [largeAsinh(a * c + b * d, x, y), 2 * Math.atan2(b, c)];
}

/** For a value near the magnitude of x + iy, which may have overflowed. */
function largeAsinh(value: number, x: number, y: number): number {
  if (Number.isFinite(value)) return Math.asinh(value);
  return copySign(logMagnitude(x, y) + Math.LN2, value);
}

export function complexAtanh(x: number, y: number): Point {
  if (Math.abs(x) > HUGE || Math.abs(y) > HUGE) {
    const length = Math.hypot(x / 2, y / 2);
    return [x / 4 / length / length, copySign(Math.PI / 2, y)];
  }
  const across = Math.abs(x);
  const real =
    across === 1
      ? (logMagnitude(2, y) - Math.log(Math.abs(y))) / 2
      : Math.log1p((4 * across) / ((1 - across) * (1 - across) + y * y)) / 4;
  return [copySign(real, x), Math.atan2(2 * y, (1 - across) * (1 + across) - y * y) / 2];
}

/** -i f(iz), which turns a circular function into its hyperbolic twin, and back. */
export function rotated(original: PlaneFunction): PlaneFunction {
  return (x, y) => {
    const [real, imaginary] = original(-y, x);
    return [imaginary, -real];
  };
}
