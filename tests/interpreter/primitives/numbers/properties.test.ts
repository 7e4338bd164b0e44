import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DoubleFloat, normalizeInteger, Ratio } from "../../../../interpreter/objects/number.ts";
import * as arithmetic from "../../../../interpreter/primitives/numbers/arithmetic.ts";
import * as bits from "../../../../interpreter/primitives/numbers/bits.ts";
import { compareReals } from "../../../../interpreter/primitives/numbers/comparison.ts";
import * as formats from "../../../../interpreter/primitives/numbers/formats.ts";
import { integerGcd } from "../../../../interpreter/primitives/numbers/gcd.ts";
import * as integers from "../../../../interpreter/primitives/numbers/integers.ts";
import { makeRatio } from "../../../../interpreter/primitives/numbers/rationals.ts";
import * as rounding from "../../../../interpreter/primitives/numbers/rounding.ts";
import { extraValue } from "../../../../interpreter/runtime/values.ts";

const { add, divide, makeComplex, multiply, subtract } = arithmetic;
const lisp = normalizeInteger;

/** Mostly near where a representation or a fast path changes. */
const big = fc
  .tuple(
    fc.constantFrom(0n, 4n, 26n, 31n, 32n, 52n, 53n, 54n, 64n, 130n, 700n),
    fc.bigInt(0n, 2n ** 700n),
    fc.oneof(fc.bigInt(-2n, 2n), fc.constant(undefined)),
    fc.constantFrom(1n, -1n),
  )
  .map(([width, noise, offset, sign]) =>
    offset === undefined ? sign * (noise % 2n ** width) : sign * (2n ** width + offset),
  );
const nonZero = big.filter((value) => value !== 0n);
const rational = fc.oneof(
  big.map(lisp),
  fc.tuple(big, nonZero).map(([above, below]) => makeRatio(lisp(above), lisp(below))),
);
const exact = fc.oneof(
  rational,
  fc.tuple(rational, rational).map(([real, imaginary]) => makeComplex(real, imaginary)),
);
const double = fc.double({ noNaN: true, noDefaultInfinity: true });

function holds(title, arbitraries, check) {
  test(title, () => fc.assert(fc.property(...arbitraries, check), { numRuns: 600, seed: 12 }));
}

const euclid = (x, y) => (y === 0n ? (x < 0n ? -x : x) : euclid(y, x % y));
const magnitude = (value) => (arithmetic.isNegative(value) ? arithmetic.negate(value) : value);

describe("integers agree with bigint, and have one representation", () => {
  holds("sums and products", [big, big], (x, y) => {
    expect(add(lisp(x), lisp(y))).toBe(lisp(x + y));
    expect(subtract(lisp(x), lisp(y))).toBe(lisp(x - y));
    expect(multiply(lisp(x), lisp(y))).toBe(lisp(x * y));
  });
  holds("remainders", [big, nonZero], (x, y) => {
    expect(rounding.remainderOf(lisp(x), lisp(y))).toBe(lisp(x % y));
    expect(rounding.modulo(lisp(x), lisp(y))).toBe(lisp(((x % y) + y) % y));
  });
  holds("powers", [fc.bigInt(-1000n, 1000n), fc.nat(60)], (base, power) => {
    expect(integers.integerPower(lisp(base), power)).toBe(lisp(base ** BigInt(power)));
  });
  holds("logical operations", [big, big], (x, y) => {
    expect(bits.logand(lisp(x), lisp(y))).toBe(lisp(x & y));
    expect(bits.logior(lisp(x), lisp(y))).toBe(lisp(x | y));
    expect(bits.logxor(lisp(x), lisp(y))).toBe(lisp(x ^ y));
  });
  holds("shifts and lengths", [big, fc.integer({ min: -70, max: 70 })], (x, count) => {
    expect(bits.ash(lisp(x), count)).toBe(lisp(x << BigInt(count)));
    const digits = (x < 0n ? ~x : x).toString(2);
    expect(integers.integerLength(lisp(x))).toBe(digits === "0" ? 0 : digits.length);
  });
  holds("bytes", [big, big, fc.nat(70), fc.nat(70)], (x, field, size, position) => {
    const shift = BigInt(position);
    const mask = (2n ** BigInt(size) - 1n) << shift;
    expect(bits.loadByte(size, position, lisp(x))).toBe(lisp((x & mask) >> shift));
    const deposited = bits.depositByte(lisp(field), size, position, lisp(x));
    expect(deposited).toBe(lisp((x & ~mask) | ((field << shift) & mask)));
  });
  holds("greatest common divisors", [big, big, big], (x, y, factor) => {
    expect(integerGcd(lisp(x), lisp(y))).toBe(lisp(euclid(x, y)));
    const [left, right] = [x * factor, y * factor];
    expect(integerGcd(lisp(left), lisp(right))).toBe(lisp(euclid(left, right)));
  });
  holds("square roots", [nonZero], (x) => {
    const root = x < 0n ? -x : x;
    expect(integers.integerSquareRoot(lisp(x * x))).toBe(lisp(root));
    expect(integers.integerSquareRoot(lisp(x * x - 1n))).toBe(lisp(root - 1n));
  });
});

describe("exact numbers form a field", () => {
  holds("subtraction undoes addition", [exact, exact], (x, y) => {
    expect(subtract(add(x, y), y)).toStrictEqual(x);
  });
  holds("division undoes multiplication", [exact, exact.filter((y) => y !== 0)], (x, y) => {
    expect(divide(multiply(x, y), y)).toStrictEqual(x);
  });
  holds("multiplication distributes", [rational, rational, rational], (x, y, z) => {
    expect(multiply(x, add(y, z))).toStrictEqual(add(multiply(x, y), multiply(x, z)));
  });
  holds("ratios are in lowest terms", [rational, rational], (x, y) => {
    for (const result of [add(x, y), multiply(x, y)].filter((value) => value instanceof Ratio)) {
      expect(result.denominator > 1).toBe(true);
      expect(euclid(BigInt(result.numerator), BigInt(result.denominator))).toBe(1n);
    }
  });
  const modes = fc.constantFrom("floor", "ceiling", "truncate", "round");
  holds("quotients round as named", [modes, rational, rational], (mode, x, y) => {
    fc.pre(y !== 0);
    const quotient = rounding.divideRounding(mode, x, y);
    const remainder = extraValue(1);
    expect(add(multiply(quotient, y), remainder)).toStrictEqual(x);
    const fraction = divide(remainder, y);
    expect(compareReals(magnitude(fraction), 1)).toBe(-1);
    const sign = compareReals(fraction, 0);
    const againstHalf = compareReals(magnitude(fraction), makeRatio(1, 2));
    const rule = {
      floor: sign >= 0,
      ceiling: sign <= 0,
      truncate: sign * compareReals(divide(x, y), 0) >= 0,
      round: againstHalf < 0 || (againstHalf === 0 && BigInt(quotient) % 2n === 0n),
    };
    expect(rule[mode]).toBe(true);
  });
});

describe("floats and rationals", () => {
  holds("a double survives being made rational", [double], (x) => {
    expect(formats.nearestDouble(formats.doubleToRational(x))).toBe(x + 0);
  });
  holds("comparison is exact", [double, rational], (x, y) => {
    const difference = subtract(formats.doubleToRational(x), y);
    expect(compareReals(new DoubleFloat(x), y)).toBe(compareReals(difference, 0));
  });
  const single = fc.float({ noNaN: true, min: 0, max: 2 ** 127 });
  const cases = [
    ["single", formats.SINGLE, formats.nearestSingle, single],
    [
      "double",
      formats.DOUBLE,
      formats.nearestDouble,
      fc.double({ noNaN: true, min: 0, max: 1e308 }),
    ],
  ];
  for (const [name, format, nearest, float] of cases) {
    holds(`a hair decides between two ${name}s, and a tie goes to the even one`, [float], (low) => {
      const high = formats.nextFloat(low, format);
      const [below, above] = [low, high].map(formats.doubleToRational);
      const middle = divide(add(below, above), 2);
      const hair = makeRatio(1, 3n ** 800n);
      expect(nearest(subtract(middle, hair))).toBe(low);
      expect(nearest(add(middle, hair))).toBe(high);
      const lowIsEven = BigInt(divide(below, subtract(above, below))) % 2n === 0n;
      expect(nearest(middle)).toBe(lowIsEven ? low : high);
    });
  }
});
