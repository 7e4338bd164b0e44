/** The types that programs compute with, and literals at the edges of each. */
import type { Random } from "../random.ts";
import type { Type } from "./code.ts";

function ranged(low: bigint, high: bigint, specifier = `(integer ${low} ${high})`): Type {
  return {
    family: "integer",
    specifier,
    plain: String(low > 0 ? low : high < 0 ? high : 0),
    range: [low, high],
  };
}

const unsigned = (bits: bigint) => ranged(0n, 2n ** bits - 1n, `(unsigned-byte ${bits})`);
const signed = (bits: bigint) =>
  ranged(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n, `(signed-byte ${bits})`);

export const INTEGER: Type = { family: "integer", specifier: "integer", plain: "1" };
export const SINGLE: Type = { family: "single", specifier: "single-float", plain: "1.0" };
export const DOUBLE: Type = { family: "double", specifier: "double-float", plain: "1d0" };
export const COMPLEXES: Type[] = [
  { family: "complex", specifier: "(complex single-float)", plain: "#c(1.0 1.0)" },
  { family: "complex", specifier: "(complex double-float)", plain: "#c(1d0 1d0)" },
];
export const REAL: Type = { family: "real", specifier: "real", plain: "1" };
export const NUMBER: Type = { family: "number", specifier: "number", plain: "1" };
export const OBJECT: Type = { family: "object", specifier: "t", plain: "nil" };
export const EFFECT: Type = { family: "effect", specifier: "t", plain: "(progn)" };

export const BIT = unsigned(1n);
export const INDEX = ranged(0n, 3n);
export const POSITION = ranged(0n, 66n);
export const COUNTS = [
  ranged(-70n, 70n),
  ranged(-31n, 31n),
  ranged(-32n, 32n),
  ranged(0n, 32n),
  ranged(-40n, 0n),
  unsigned(5n),
  POSITION,
];
export const WORD = unsigned(32n);
export const LONG_WORDS = [unsigned(64n), unsigned(64n), signed(64n), unsigned(62n), unsigned(48n)];
export const FIXNUM = ranged(1n - 2n ** 53n, 2n ** 53n - 1n, "fixnum");

export const RANGES = [
  ...[1n, 8n, 16n, 31n, 33n, 53n, 62n, 64n].map(unsigned),
  ...[8n, 16n, 32n, 33n, 54n, 64n].map(signed),
  ...LONG_WORDS,
  WORD,
  WORD,
  FIXNUM,
  FIXNUM,
  INDEX,
  ranged(-5n, 5n),
  ranged(1n, 1000000007n),
  ranged(-(2n ** 31n) - 1n, -1n),
  ranged(2n ** 53n - 3n, 2n ** 53n + 3n),
  ranged(-(2n ** 53n) - 3n, 3n - 2n ** 53n),
];

export function anyType(random: Random): Type {
  if (random.oneIn(3)) return random.pick(RANGES);
  if (random.oneIn(10)) return random.pick(COMPLEXES);
  return random.pick([
    INTEGER,
    INTEGER,
    INTEGER,
    SINGLE,
    DOUBLE,
    DOUBLE,
    REAL,
    REAL,
    NUMBER,
    OBJECT,
  ]);
}

const WIDER = {
  integer: 1,
  single: 1,
  double: 1,
  real: 2,
  complex: 2,
  number: 3,
  object: 4,
  effect: 5,
};

export function isSubtype(narrow: Type, wide: Type): boolean {
  if (wide.family === "complex") return narrow === wide;
  if (narrow.family !== wide.family) return WIDER[narrow.family] < WIDER[wide.family];
  if (!wide.range) return true;
  return !!narrow.range && narrow.range[0] >= wide.range[0] && narrow.range[1] <= wide.range[1];
}

export function powerOfTwo(random: Random): bigint {
  return (
    2n **
    BigInt(
      random.word(
        "1 4 8 16 24 26 27 30 31 31 32 32 32 33 35 40 48 50 52 53 53 54 62 63 64 64 64 65",
      ),
    )
  );
}

export function edgeInteger(random: Random): bigint {
  if (random.oneIn(3)) return BigInt(random.below(12) - 4);
  const near = powerOfTwo(random);
  const magnitude = random.oneIn(4)
    ? (BigInt(random.below(2 ** 32)) * BigInt(random.below(2 ** 32))) % near
    : near + BigInt(random.below(4) - 2);
  return random.oneIn(3) ? -magnitude : magnitude;
}

const FLOATS = "0.0 -0.0 1.0 -1.0 0.5 -2.5 0.1 3.7 1.5 16777216.0 4294967296.0 9007199254740992.0";

export function literal(random: Random, type: Type): string {
  switch (type.family) {
    case "integer": {
      const integer = edgeInteger(random);
      if (!type.range) return String(integer);
      const [low, high] = type.range;
      if (random.oneIn(4)) return String(random.pick(type.range));
      const size = high - low + 1n;
      return String(low + ((((integer - low) % size) + size) % size));
    }
    case "single":
      return random.oneIn(30) ? random.word("3e38 1e-20") : random.word(FLOATS);
    case "double":
      return random.oneIn(30) ? random.word("1d308 1d-20 -1d40") : `${random.word(FLOATS)}d0`;
    case "real":
      if (random.oneIn(5)) return `${edgeInteger(random)}/${random.word("2 3 7 4294967296")}`;
      return literal(random, random.pick([INTEGER, INTEGER, SINGLE, DOUBLE]));
    case "complex": {
      const part = () => literal(random, type === COMPLEXES[0] ? SINGLE : DOUBLE);
      return `#c(${part()} ${part()})`;
    }
    case "number":
      return random.oneIn(3)
        ? random.pick(["#c(1 2)", "#c(0 -1)", "#c(1.5 2.0)", "#c(0.5d0 -1d0)"])
        : literal(random, REAL);
    case "object":
      return random.oneIn(3)
        ? literal(random, NUMBER)
        : random.word("nil nil nil t :a :b #\\a #\\b");
    case "effect":
      return type.plain;
  }
}
