/** Sums, products, quotients and comparisons. Fixnums take the open path, and overflow leaves it. */
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression } from "../emit/expression.ts";
import { bitsTest } from "../emit/type-tests.ts";
import { type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../types/lattice.ts";
import type { StaticType } from "../types/lattice.ts";
import { defineOpenCoder, type Operand, operandsOf } from "./coder.ts";
import { commonFormat, floatFormat, rounded, trapping, unboxed } from "./floats.ts";
import { contagion, fixnumsOf, INTEGER_RESULTS, spanning } from "./numeric-types.ts";

const ZERO = types.integerRange(0, 0);

/** Computes `code` on fixnums, and keeps it if it is one. `result` bounds its exact value. */
export function unlessOverflow(
  guard: string,
  code: string,
  result: StaticType,
  slow: () => string,
): string {
  if (types.isFixnum(result) || guard === "false") return choice(guard, code, slow);
  const bounds = [
    result.high > types.SAFE ? ` <= ${types.SAFE}` : "",
    result.low < -types.SAFE ? ` >= -${types.SAFE}` : "",
  ];
  const checks = bounds
    .filter((bound) => bound !== "")
    .map((bound, index) => `${index === 0 ? `(t = ${code})` : "t"}${bound}`);
  return choice(allOf(guard, ...checks), "t", slow);
}

function emitOnFloats(out: Emitter, call: PrimitiveCall, operator: string): Expression | undefined {
  const format = commonFormat(call);
  if (format === undefined) return undefined;
  const { args, slow } = operandsOf(out, call);
  const [left, right] = args.map((arg) => unboxed(out, arg, format));
  if (right !== undefined) return trapping(`${left} ${operator} ${right}`, format, call, slow);
  if (operator === "/") return trapping(`1 / ${left}`, format, call, slow);
  return computed(operator === "-" ? `(-${left})` : left, format);
}

/** Where one argument is a float, the other probably is too. */
function likelyFloats(out: Emitter, args: Operand[], operator: string, slow: () => string): string {
  const format = args.map(({ type }) => floatFormat(type)).find((known) => known !== undefined);
  if (format === undefined) return slow();
  const bits = format === "double" ? types.DOUBLE : types.SINGLE;
  const guard = allOf(...args.map((arg) => bitsTest(bits, `${arg}`, arg.type)));
  const [left, right] = args.map((arg) => out.convert(arg.value, format));
  const code = `${left} ${operator} ${right}`;
  if (!"+-*/".includes(operator)) return choice(guard, `(${code})`, slow);
  const finite = allOf(guard, `(t = ${rounded(code, format)}) - t === 0`);
  return choice(finite, out.object(computed("t", format)), slow);
}

for (const operator of ["+", "-", "*"] as const) {
  const integers = INTEGER_RESULTS[operator];
  defineOpenCoder(operator, {
    type: (args) => {
      if (args.length === 2) return contagion(args[0], args[1], () => integers(args[0], args[1]));
      return args.length === 1 && operator === "-"
        ? contagion(ZERO, args[0], () => integers(ZERO, args[0]))
        : undefined;
    },
    emit: (out, call) => {
      if (call.args.length !== 2 && (call.args.length !== 1 || operator !== "-")) return undefined;
      const float = emitOnFloats(out, call, operator);
      if (float !== undefined) return float;
      const { args, slow } = operandsOf(out, call);
      const guard = allOf(...args.map((arg) => arg.isFixnum()));
      if (args.length === 1) return computed(choice(guard, `(0 - ${args[0]})`, slow));
      const [left, right] = args.map(({ type }) => fixnumsOf(type));
      // Adding zero turns the -0 of `0 * -1` into 0.
      const signed =
        operator === "*" && (left.low < 0 || right.low < 0) && left.low <= 0 && right.low <= 0;
      const code = `(${args[0]} ${operator} ${args[1]}${signed ? " + 0" : ""})`;
      const otherwise = (): string => likelyFloats(out, args, operator, slow);
      return computed(unlessOverflow(guard, code, integers(left, right), otherwise));
    },
  });
}

defineOpenCoder("/", {
  type: (args) => {
    if (args.length > 2) return undefined;
    return contagion(args[0], args[1] ?? ZERO, () => types.ofBits(types.RATIONAL));
  },
  emit: (out, call) => {
    if (call.args.length > 2) return undefined;
    const float = emitOnFloats(out, call, "/");
    if (float !== undefined || call.args.length === 1) return float;
    const { args, slow } = operandsOf(out, call);
    return computed(likelyFloats(out, args, "/", slow));
  },
});

/** Fixnums and floats of either format compare exactly as JavaScript numbers. */
function exactNumber(out: Emitter, operand: Operand): { guard: string; code: string } {
  const format = floatFormat(operand.type);
  if (format !== undefined) return { guard: "true", code: unboxed(out, operand, format) };
  return { guard: operand.isFixnum(), code: `${operand}` };
}

for (const [name, operator] of [
  ["=", "==="],
  ["/=", "!=="],
  ["<", "<"],
  [">", ">"],
  ["<=", "<="],
  [">=", ">="],
]) {
  defineOpenCoder(name, {
    emit: (out, call) => {
      if (call.args.length !== 2) return undefined;
      const { args, slow } = operandsOf(out, call);
      const [left, right] = args.map((arg) => exactNumber(out, arg));
      const otherwise = (): string => likelyFloats(out, args, operator, slow);
      const code = `(${left.code} ${operator} ${right.code})`;
      return computed(choice(allOf(left.guard, right.guard), code, otherwise), "boolean");
    },
  });
}

for (const [name, operator, pick] of [
  ["max", ">", Math.max],
  ["min", "<", Math.min],
] as const) {
  defineOpenCoder(name, {
    type: (args) => {
      const all = types.intersection(args.reduce(types.union), types.ofBits(types.REAL));
      if (!args.every(({ bits }) => bits === types.INTEGER)) return all;
      return types.integerRange(
        pick(...args.map(({ low }) => low)),
        pick(...args.map(({ high }) => high)),
      );
    },
    emit: (out, call) => {
      if (call.args.length !== 2) return undefined;
      const format = floatFormat(typeOf(call));
      const floats = format !== undefined && call.args.every((arg) => floatFormat(typeOf(arg)));
      const { args, slow } = operandsOf(out, call);
      const [left, right] = args.map((arg) => (floats ? unboxed(out, arg, format) : `${arg}`));
      const code = `(${right} ${operator} ${left} ? ${right} : ${left})`;
      return floats
        ? computed(code, format)
        : computed(choice(allOf(...args.map((arg) => arg.isFixnum())), code, slow));
    },
  });
}

defineOpenCoder("abs", {
  type: ([number]) => {
    const others = types.ofBits(
      (number.bits & (types.FLOAT | types.RATIO)) | (number.bits & types.COMPLEX ? types.FLOAT : 0),
    );
    if ((number.bits & types.INTEGER) === 0) return others;
    return types.union(others, spanning(0, Math.abs(number.low), Math.abs(number.high)));
  },
  emit: (out, call) => {
    const {
      args: [number],
      slow,
    } = operandsOf(out, call);
    const format = floatFormat(number.type);
    if (format !== undefined) return computed(`Math.abs(${unboxed(out, number, format)})`, format);
    return computed(choice(number.isFixnum(), `Math.abs(${number})`, slow));
  },
});

for (const [name, operator] of [
  ["evenp", "==="],
  ["oddp", "!=="],
]) {
  defineOpenCoder(name, {
    emit: (out, call) => {
      const {
        args: [integer],
        slow,
      } = operandsOf(out, call);
      return computed(
        choice(integer.isFixnum(), `((${integer} & 1) ${operator} 0)`, slow),
        "boolean",
      );
    },
  });
}
