/** The code of each operation on words. Operands and results are `[high, low]`, as names or literals. */
import type { Emitter } from "../emit/emitter.ts";
import { computed, type Parts } from "../emit/expression.ts";
import { wordLiterals } from "../emit/pairs.ts";

const ONES = "(-1)";
const NAME_OR_LITERAL = /^(?:[\w$]+|\(-\d+\))$/;

function name(out: Emitter, code: string): string {
  return NAME_OR_LITERAL.test(code) ? code : out.hold(computed(code)).code;
}

export function named(out: Emitter, [high, low]: Parts): Parts {
  return [name(out, high), name(out, low)];
}

export function mask(width: number): Parts {
  return wordLiterals((1n << BigInt(width)) - 1n);
}

/** Joins the terms that are not 0. */
function combine(operator: string, ...terms: string[]): string {
  const present = terms.filter((term) => term !== "0");
  if (present.length <= 1) return present[0] ?? "0";
  return `(${present.join(` ${operator} `)}${operator === "+" ? " | 0" : ""})`;
}

function both(left: string, right: string): string {
  if (left === "0" || right === ONES) return left;
  return right === "0" || left === ONES ? right : `(${left} & ${right})`;
}

export function and(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  return named(out, [both(a, c), both(b, d)]);
}

export function or(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  return named(out, [combine("|", a, c), combine("|", b, d)]);
}

export function xor(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  return named(out, [combine("^", a, c), combine("^", b, d)]);
}

// A carry comes from the top bits, as a comparison would be a branch that no processor can predict.

export function add(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  const low = name(out, combine("+", b, d));
  const carry = b === "0" || d === "0" ? "0" : `((${b} & ${d} | (${b} | ${d}) & ~${low}) >>> 31)`;
  return [name(out, combine("+", a, c, carry)), low];
}

export function subtract(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  const low = name(out, `(${b} - ${d} | 0)`);
  const borrow = `((~${b} & ${d} | ~(${b} ^ ${d}) & ${low}) >>> 31)`;
  return [name(out, `(${a} - ${c} - ${borrow} | 0)`), low];
}

export function multiply(out: Emitter, [a, b]: Parts, [c, d]: Parts): Parts {
  const times = (x: string, y: string): string =>
    x === "0" || y === "0" ? "0" : `Math.imul(${x}, ${y})`;
  return named(out, [
    combine("+", `multiplyHigh(${b}, ${d})`, times(a, d), times(b, c)),
    times(b, d),
  ]);
}

/** `fill` is the 32 bits above the word. The count is a number if it is known, and otherwise code. */
export function shift(
  out: Emitter,
  fill: string,
  [high, low]: Parts,
  count: number | string,
): Parts {
  if (typeof count === "string") {
    const from = (position: number): string =>
      `wordBits(${fill}, ${high}, ${low}, ${position} - ${count})`;
    return named(out, [from(32), from(0)]);
  }
  const half = (index: number): string => (index < 0 ? "0" : ([low, high].at(index) ?? fill));
  const from = (position: number): string => {
    const [index, offset] = [position >> 5, position & 31];
    const [lower, upper] = [half(index), half(index + 1)];
    if (offset === 0) return lower;
    return combine(
      "|",
      lower === "0" ? "0" : `(${lower} >>> ${offset})`,
      upper === "0" ? "0" : `(${upper} << ${32 - offset})`,
    );
  };
  const bounded = Math.max(-64, Math.min(count, 64));
  return named(out, [from(32 - bounded), from(-bounded)]);
}

export function relation(
  [a, b]: Parts,
  operator: string,
  [c, d]: Parts,
  unsigned: boolean,
): string {
  if (operator === "===") return `(${a} === ${c} && ${b} === ${d})`;
  if (operator === "!==") return `(${a} !== ${c} || ${b} !== ${d})`;
  const highs = unsigned ? `${a} >>> 0 ${operator} ${c} >>> 0` : `${a} ${operator} ${c}`;
  return `(${a} === ${c} ? ${b} >>> 0 ${operator} ${d} >>> 0 : ${highs})`;
}
