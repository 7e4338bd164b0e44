/** Arithmetic on unboxed floats. */
import type { FloatFormat } from "../../objects/bare-floats.ts";
import type { Emitter } from "../emit/emitter.ts";
import {
  allOf,
  anyOf,
  bareFormat,
  choice,
  computed,
  type Expression,
  FLOAT_CLASSES,
  representationOf,
} from "../emit/expression.ts";
import { bitsTest } from "../emit/type-tests.ts";
import { type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { defineOpenCoder, type Operand, operandsOf } from "./coder.ts";

export function floatFormat(type: StaticType): FloatFormat | undefined {
  if (type.bits === types.DOUBLE) return "double";
  return type.bits === types.SINGLE ? "single" : undefined;
}

export function rounded(code: string, format: FloatFormat): string {
  return format === "single" ? `Math.fround(${code})` : `(${code})`;
}

/** The format of the floats that values of this type are expected to be, if they are. */
export function expectedFormat(type: StaticType): FloatFormat | undefined {
  return bareFormat(representationOf(type));
}

/**
 * An operand as a bare `number`, if `guard` holds: a fixnum, or a float no wider than `format`.
 * With `exact`, a fixnum is not rounded to that format.
 */
export function bareOperand(
  out: Emitter,
  operand: Operand,
  format: FloatFormat,
  exact = false,
): { guard: string; code: string } {
  const { value, type } = operand;
  const own = floatFormat(type);
  if (own !== undefined)
    return {
      guard: String(own === format || format === "double" || exact),
      code: out.convert(value, own),
    };
  const bare = bareFormat(value.representation);
  const name = bare === undefined ? `${operand}` : value.code;
  let isBare = bare === undefined ? operand.isFixnum() : `(typeof ${name} === "number")`;
  if (bare === "double" && format === "single" && !exact) isBare = "false";
  const isBoxed =
    bare === format
      ? "false"
      : bitsTest(
          format === "double" ? types.DOUBLE : types.SINGLE,
          name,
          types.union(type, types.ofBits(types.NULL)),
        );
  const number = bare === undefined && !exact ? rounded(name, format) : name;
  const code = isBoxed === "false" ? number : choice(isBare, number, () => `(${name}).value`);
  return { guard: anyOf(isBare, isBoxed), code };
}

/**
 * A call whose result is expected to be a float, computed by `compute` on bare numbers. An
 * infinite or undefined result is left to the primitive, which knows whether to signal.
 */
export function emitOnFloats(
  out: Emitter,
  call: PrimitiveCall,
  compute: (args: string[]) => string,
  traps: "never" | "when safe" | "always",
): Expression | undefined {
  const representation = representationOf(typeOf(call));
  const format = bareFormat(representation);
  if (format === undefined) return undefined;
  const { args, slow } = operandsOf(out, call);
  const bare = args.map((arg) => bareOperand(out, arg, format));
  const guard = allOf(...bare.map((operand) => operand.guard));
  const result = rounded(compute(bare.map(({ code }) => code)), format);
  const otherwise = (): string => out.convert(computed(slow()), representation);
  if (traps === "never" || (traps === "when safe" && !call.safe)) {
    return computed(choice(guard, result, otherwise), representation);
  }
  return computed(
    choice(allOf(guard, `((t = ${result}) - t === 0)`), "t", otherwise),
    representation,
  );
}

const FLOAT_ONLY = types.ofBits(types.FLOAT);

defineOpenCoder("float", {
  type: ([number, prototype]) => {
    if (prototype !== undefined) return types.intersection(prototype, FLOAT_ONLY);
    return types.ofBits(
      (number.bits & types.FLOAT) | (number.bits & types.RATIONAL ? types.SINGLE : 0),
    );
  },
  emit: (out, call) => {
    const format = floatFormat(typeOf(call));
    if (format === undefined || (call.args[1] && !floatFormat(typeOf(call.args[1]))))
      return undefined;
    const { args, slow } = operandsOf(out, call);
    const { guard, code } = bareOperand(out, args[0], format);
    return computed(
      choice(guard, code, () => `${slow()}.value`),
      format,
    );
  },
});

/** The result of a function that keeps reals real: a double for a double, and else a single. */
function realResult([{ bits }]: StaticType[]): StaticType {
  const single = bits & (types.RATIONAL | types.SINGLE) ? types.SINGLE : 0;
  return types.ofBits(
    (bits & types.DOUBLE) | single | (bits & types.COMPLEX ? types.FLOAT_COMPLEX : 0),
  );
}

/** A function of one argument whose type is not known, for a float of either format. */
function emitOnAnyFloat(out: Emitter, call: PrimitiveCall, fn: string): Expression | undefined {
  if ((typeOf(call.args[0]).bits & types.FLOAT) !== types.FLOAT) return undefined;
  const { args, slow } = operandsOf(out, call);
  const inFormat = (format: FloatFormat, otherwise: () => string): string => {
    const box = `${FLOAT_CLASSES[format]}Float`;
    const finite = `((t = ${rounded(`${fn}(${args[0]}.value)`, format)}) - t === 0)`;
    return choice(allOf(`(${args[0]} instanceof ${box})`, finite), `new ${box}(t)`, otherwise);
  };
  return computed(inFormat("double", () => inFormat("single", slow)));
}

// Outside its real domain each gives NaN or an infinity, and the primitive then finds the complex.
for (const name of ["sin", "cos", "tan", "exp", "tanh", "sqrt", "log"]) {
  const complexes = types.ofBits(name === "sqrt" || name === "log" ? types.FLOAT_COMPLEX : 0);
  defineOpenCoder(name, {
    type: (args) => (args.length === 1 ? types.union(realResult(args), complexes) : undefined),
    emit: (out, call) => {
      // An integer is not rounded to a single before the function is applied.
      if (call.args.length !== 1) return undefined;
      if (!expectedFormat(typeOf(call.args[0]))) return emitOnAnyFloat(out, call, `Math.${name}`);
      return emitOnFloats(out, call, ([number]) => `Math.${name}(${number})`, "always");
    },
  });
}

for (const [name, round] of [
  ["ffloor", "Math.floor"],
  ["ftruncate", "Math.trunc"],
  ["fceiling", "Math.ceil"],
]) {
  defineOpenCoder(name, {
    type: (args) => {
      const double = args.some(({ bits }) => bits & types.DOUBLE);
      const single = args.every(({ bits }) => bits & (types.RATIONAL | types.SINGLE));
      return types.ofBits((double ? types.DOUBLE : 0) | (single ? types.SINGLE : 0));
    },
    emit: (out, call) =>
      call.args.length === 1 && expectedFormat(typeOf(call.args[0]))
        ? emitOnFloats(out, call, ([number]) => `${round}(${number})`, "always")
        : undefined,
  });
}

defineOpenCoder("random", {
  type: ([limit]) => {
    const floats = types.intersection(limit, FLOAT_ONLY);
    return limit.bits & types.INTEGER
      ? types.union(floats, types.integerRange(0, limit.high - 1))
      : floats;
  },
});
