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

/**
 * Unsafe code often breaks its own declarations where the value is then not used. A check stays
 * only where code relies on it. Without one, each use makes the test that it would anyway.
 */
function whatUnsafeCodeNeeds(test: TypeTest): TypeTest {
  if (!types.isOnly(typePassing(test), WORTH_KNOWING)) return ALWAYS;
  return mapParts(test, (part) => {
    if (part.kind === "float") return { kind: "bits", bits: part.bits };
    return part.kind === "array"
      ? { ...part, dimensions: part.dimensions?.map(() => undefined) }
      : part;
  });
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

export function declaredType(
  specifier: Value,
  env: Environment,
): { test: TypeTest; bound: types.StaticType } {
  const parsed = mapParts(parseType(specifier, env, env.safe ? "loose" : "cheap"), widened);
  const test = env.safe ? parsed : whatUnsafeCodeNeeds(parsed);
  return { test, bound: boundOf(test) };
}
