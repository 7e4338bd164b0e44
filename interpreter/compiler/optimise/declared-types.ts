/** How much of a declaration is checked, and so may be relied on. */
import type { Value } from "../../objects/value.ts";
import { parseType, typePassing, type TypeTest } from "../constant-types.ts";
import type { Environment } from "../environment.ts";
import * as types from "../lattice.ts";

const ALWAYS: TypeTest = { kind: "bits", bits: types.EVERYTHING };
const LARGEST_FIXNUM = BigInt(types.SAFE);

/** The fixnums of other 64-bit Lisps, for which programs are written. */
export const LONG_FIXNUM: TypeTest = { kind: "integer", low: -(2n ** 62n), high: 2n ** 62n - 1n };

function mapParts(test: TypeTest, change: (part: TypeTest) => TypeTest): TypeTest {
  if (test.kind !== "and" && test.kind !== "or") return change(test);
  return { ...test, parts: test.parts.map((part) => mapParts(part, change)) };
}

function widened(test: TypeTest): TypeTest {
  const fixnum =
    test.kind === "integer" && test.high === LARGEST_FIXNUM && test.low === -LARGEST_FIXNUM;
  return fixnum ? LONG_FIXNUM : test;
}

/** Knowing of these decides how a value is held, or how its elements are reached. */
const WORTH_KNOWING = types.NUMBER | types.ARRAY | types.CHARACTER;

/** Sums and products of integers below this are fixnums, which is what a small range is good for. */
const SMALL = 2n ** 24n;

/** A bound such as 64 or 200 is its author's estimate. One of whole bits says how a value is held. */
function withoutEstimate(test: TypeTest & { kind: "integer" }): TypeTest {
  const { high } = test;
  const estimated = high !== undefined && high > 0n && high < SMALL && (high & (high + 1n)) !== 0n;
  return estimated ? { ...test, high: SMALL - 1n } : test;
}

/**
 * Unsafe code often breaks its own declarations where the value is then not used. A check stays
 * only where code relies on it. Without one, each use makes the test that it would anyway.
 */
function whatUnsafeCodeNeeds(test: TypeTest): TypeTest {
  if (!types.isOnly(typePassing(test), WORTH_KNOWING)) return ALWAYS;
  return mapParts(test, (part) => {
    if (part.kind === "float") return { kind: "bits", bits: part.bits };
    if (part.kind === "integer") return withoutEstimate(part);
    return part.kind === "array"
      ? { ...part, dimensions: part.dimensions?.map(() => undefined) }
      : part;
  });
}

/** A range of fixnums as all fixnums of its sign, which are held in the same way. */
function wholeWord(test: TypeTest): TypeTest {
  if (test.kind !== "integer" || test.low === undefined || test.high === undefined) return test;
  if (test.low < -LARGEST_FIXNUM || test.high > LARGEST_FIXNUM) return test;
  return { kind: "integer", low: test.low < 0n ? -LARGEST_FIXNUM : 0n, high: LARGEST_FIXNUM };
}

/** A declared fixnum nearly always is one, and would be slower as a pair of halves. */
function boundOf(test: TypeTest): types.StaticType {
  const unbounded = (part: TypeTest): TypeTest =>
    part === LONG_FIXNUM ? { kind: "bits", bits: types.INTEGER } : part;
  return typePassing(mapParts(test, unbounded));
}

/** What is known of a value that has passed a safe declaration elsewhere, as a slot's has. */
export function trustedType(specifier: Value, env: Environment): types.StaticType {
  return boundOf(mapParts(parseType(specifier, env, "cheap"), widened));
}

/**
 * An unsafe inline function is often given a wider integer than it declares, which works on Lisps
 * that hold any in a word. Inference still knows the range of each `inlinedArgument`.
 */
export function declaredType(
  specifier: Value,
  env: Environment,
  inlinedArgument = false,
): { test: TypeTest; bound: types.StaticType } {
  const parsed = mapParts(parseType(specifier, env, env.safe ? "loose" : "cheap"), widened);
  const needed = env.safe ? parsed : whatUnsafeCodeNeeds(parsed);
  const test = inlinedArgument && !env.safe ? mapParts(needed, wholeWord) : needed;
  return { test, bound: boundOf(test) };
}
