/** Arithmetic on unboxed floats. */
import type { Emitter } from "../emit/emitter.ts";
import { choice, computed, type Expression } from "../emit/expression.ts";
import { type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../types/lattice.ts";
import type { StaticType } from "../types/lattice.ts";
import { defineOpenCoder, type Operand, operandsOf } from "./coder.ts";

export type FloatFormat = "double" | "single";

export function floatFormat(type: StaticType): FloatFormat | undefined {
  if (type.bits === types.DOUBLE) return "double";
  return type.bits === types.SINGLE ? "single" : undefined;
}

/** The format of the result, if an argument is a float and each other one a float or an integer. */
export function commonFormat(call: PrimitiveCall): FloatFormat | undefined {
  const known = call.args.map(typeOf);
  if (!known.every((type) => floatFormat(type) || type.bits === types.INTEGER)) return undefined;
  const formats = known.map(floatFormat);
  return formats.includes("double") ? "double" : formats.find((format) => format !== undefined);
}

export function rounded(code: string, format: FloatFormat): string {
  return format === "single" ? `Math.fround(${code})` : `(${code})`;
}

/** A float or an integer as a bare `number` of that format, which is no narrower than its own. */
export function unboxed(out: Emitter, operand: Operand, format: FloatFormat): string {
  const own = floatFormat(operand.type);
  if (own !== undefined) return out.convert(operand.value, own);
  const convert = (): string => `${format === "double" ? "toDouble" : "toSingle"}(${operand})`;
  return choice(operand.isFixnum(), rounded(`${operand}`, format), convert);
}

/** An infinite or undefined result is left to the primitive, which knows whether to signal. */
export function trapping(
  code: string,
  format: FloatFormat,
  call: PrimitiveCall,
  slow: () => string,
): Expression {
  const result = rounded(code, format);
  return computed(call.safe ? `((t = ${result}) - t === 0 ? t : ${slow()}.value)` : result, format);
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
    const {
      args: [number],
      slow,
    } = operandsOf(out, call);
    const own = floatFormat(number.type);
    if (own === "double" && format === "single")
      return trapping(unboxed(out, number, own), format, call, slow);
    if (own !== undefined) return computed(unboxed(out, number, own), format);
    return computed(
      choice(number.isFixnum(), rounded(`${number}`, format), () => `${slow()}.value`),
      format,
    );
  },
});

/** The result of a function that keeps reals real: a double for a double, and else a single. */
function realResult([{ bits }]: StaticType[]): StaticType {
  const single = bits & (types.RATIONAL | types.SINGLE) ? types.SINGLE : 0;
  return types.ofBits((bits & (types.DOUBLE | types.COMPLEX)) | single);
}

for (const name of ["sin", "cos", "tan", "exp", "tanh"]) {
  defineOpenCoder(name, {
    type: realResult,
    emit: (out, call) => {
      const format = floatFormat(typeOf(call.args[0]));
      if (format === undefined) return undefined;
      const {
        args: [number],
        slow,
      } = operandsOf(out, call);
      return trapping(
        `Math.${name}(${unboxed(out, number, format)})`,
        format,
        { ...call, safe: true },
        slow,
      );
    },
  });
}

// A negative argument gives a complex, so these box their result. V8 removes the box if it can.
for (const [name, inDomain] of [
  ["sqrt", ">= 0"],
  ["log", "> 0"],
]) {
  defineOpenCoder(name, {
    type: (args) =>
      args.length === 1 ? types.union(realResult(args), types.ofBits(types.COMPLEX)) : undefined,
    emit: (out, call) => {
      const format = floatFormat(typeOf(call.args[0]));
      if (format === undefined || call.args.length !== 1) return undefined;
      const {
        args: [number],
        slow,
      } = operandsOf(out, call);
      const raw = unboxed(out, number, format);
      const result = out.object(computed(rounded(`Math.${name}(${raw})`, format), format));
      return computed(choice(`(${raw} ${inDomain})`, result, slow));
    },
  });
}
