/**
 * A double to an integer power. `Math.pow` is often wrong in the last place, even for 10^-5, so this
 * squares and multiplies in twice a double's precision, and rounds once.
 */

/** Splits a double into halves whose products are exact (Veltkamp's method). */
const SPLITTER = 2 ** 27 + 1;
const STEP = 256;
const UPPER = 2 ** STEP;
const LOWER = 2 ** -STEP;
const LEAST_NORMAL = 2 ** -1022;

/** The number (high + low) × 2^(STEP × steps), where `high` is between LOWER and UPPER in size. */
class Extended {
  high = 1.5;
  low = 0.5;
  steps = 0;

  set(high: number, low: number, steps: number): void {
    this.high = high;
    this.low = low;
    this.steps = steps;
    while (Math.abs(this.high) > UPPER) this.rescale(LOWER, 1);
    while (Math.abs(this.high) < LOWER) this.rescale(UPPER, -1);
  }

  private rescale(factor: number, steps: number): void {
    this.high *= factor;
    this.low *= factor;
    this.steps += steps;
  }

  multiply({ high, low, steps }: Extended): void {
    const product = this.high * high;
    const rest = productError(this.high, high, product) + (this.high * low + this.low * high);
    const sum = product + rest;
    this.set(sum, rest - (sum - product), this.steps + steps);
  }

  invert(): void {
    const guess = 1 / this.high;
    const product = guess * this.high;
    const shortfall = 1 - product - productError(guess, this.high, product) - guess * this.low;
    this.set(guess + guess * shortfall, 0, -this.steps);
  }

  toDouble(): number {
    let value = this.high;
    for (let left = Math.abs(this.steps); left > 0; left--) value *= this.steps > 0 ? UPPER : LOWER;
    return value;
  }
}

/** What rounding took from `product`, which is `a * b` (Dekker's method). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

const result = new Extended();
const square = new Extended();

/** `power` is an integer of at most 31 bits. */
export function doublePower(base: number, power: number): number {
  // Only a large power, or a base of extreme size, can leave the normal doubles.
  const size = Math.abs(base);
  if (size === 0) return Math.pow(base, power);
  if (Math.abs(power) > 15 || !(size > 1e-19 && size < 1e19)) {
    const rough = Math.pow(base, power);
    if (!(Math.abs(rough) >= LEAST_NORMAL && Number.isFinite(rough + base))) return rough;
  }
  result.set(1, 0, 0);
  square.set(base, 0, 0);
  for (let rest = Math.abs(power); rest > 0; rest >>>= 1) {
    if (rest & 1) result.multiply(square);
    if (rest > 1) square.multiply(square);
  }
  if (power < 0) result.invert();
  return result.toDouble();
}
