/** Sums, products, quotients and comparisons. Fixnums take the open path, and overflow leaves it. */
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression } from "../emit/expression.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { defineOpenCoder, operandsOf } from "./coder.ts";
import { bareOperand, emitOnFloats, expectedFormat, floatFormat } from "./floats.ts";
import { contagion, fixnumsOf, INTEGER_RESULTS, spanning } from "./numeric-types.ts";

const ZERO = types.integerRange(0, 0);

/**
 * Computes `code` on fixnums, and keeps it if it is one. `result` bounds its exact value. If that is
 * `likelySmall`, it is first tested for 32 bits, which costs nothing where V8 has only seen such.
 */
export function unlessOverflow(
  guard: string,
  code: string,
  result: StaticType,
  slow: () => string,
  likelySmall = false,
): string {
  if (types.isFixnum(result) || guard === "false") return choice(guard, code, slow);
  if (likelySmall)
    return choice(allOf(guard, `((t = ${code}) === (t | 0) || isSafe(t))`), "t", slow);
  const bounds = [
    result.high > types.SAFE ? ` <= ${types.SAFE}` : "",
    result.low < -types.SAFE ? ` >= -${types.SAFE}` : "",
  ];
  const checks = bounds
    .filter((bound) => bound !== "")
    .map((bound, index) => `${index === 0 ? `(t = ${code})` : "t"}${bound}`);
  return choice(allOf(guard, ...checks), "t", slow);
}

/** A large multiplier, or a range of just over 32 bits, is the mark of a hash or a generator. */
function isLikelySmall(node: Node, depth = 3): boolean {
  const { low, high } = typeOf(node);
  if (low === high && Math.abs(low) >= 2 ** 14) return false;
  if (high > 2 ** 32 && high < 2 ** 52) return false;
  const isStep = node.kind === "primitive" && /^[-+*]$/.test(node.primitive.symbol.name);
  return !isStep || depth === 0 || node.args.every((arg) => isLikelySmall(arg, depth - 1));
}

/** An operation of one or two arguments that a float among them makes inexact. */
function emitInexact(out: Emitter, call: PrimitiveCall, operator: string): Expression | undefined {
  if (!call.args.some((arg) => expectedFormat(typeOf(arg)))) return undefined;
  if (call.args.length === 1 && operator === "-")
    return emitOnFloats(out, call, ([number]) => `-${number}`, "never");
  const compute = (args: string[]): string => `${args.at(-2) ?? 1} ${operator} ${args.at(-1)}`;
  return emitOnFloats(out, call, compute, "when safe");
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
      const float = emitInexact(out, call, operator);
      if (float !== undefined) return float;
      const { args, slow } = operandsOf(out, call);
      const guard = allOf(...args.map((arg) => arg.isFixnum()));
      if (args.length === 1) return computed(choice(guard, `(0 - ${args[0]})`, slow));
      const [left, right] = args.map(({ type }) => fixnumsOf(type));
      // Adding zero turns the -0 of `0 * -1` into 0.
      const signed =
        `${args[0]}` !== `${args[1]}` &&
        operator === "*" &&
        (left.low < 0 || right.low < 0) &&
        left.low <= 0 &&
        right.low <= 0;
      const code = `(${args[0]} ${operator} ${args[1]}${signed ? " + 0" : ""})`;
      return computed(
        unlessOverflow(
          guard,
          code,
          types.isFixnum(typeOf(call)) ? typeOf(call) : integers(left, right),
          slow,
          isLikelySmall(call),
        ),
      );
    },
  });
}

defineOpenCoder("/", {
  type: (args) => {
    if (args.length > 2) return undefined;
    return contagion(args[0], args[1] ?? ZERO, () => types.ofBits(types.RATIONAL));
  },
  emit: (out, call) => (call.args.length > 2 ? undefined : emitInexact(out, call, "/")),
});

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
      // Fixnums and floats of either format compare exactly as JavaScript numbers.
      const format = args.map(({ type }) => expectedFormat(type)).find((expected) => expected);
      const [left, right] = args.map((arg) =>
        format ? bareOperand(out, arg, format, true) : { guard: arg.isFixnum(), code: `${arg}` },
      );
      const code = `(${left.code} ${operator} ${right.code})`;
      return computed(choice(allOf(left.guard, right.guard), code, slow), "boolean");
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
      const [left, right] = args.map((arg) => (floats ? out.convert(arg.value, format) : `${arg}`));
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
      (number.bits & (types.FLOAT | types.RATIO)) |
        (number.bits & types.DOUBLE_COMPLEX ? types.DOUBLE : 0) |
        (number.bits & (types.SINGLE_COMPLEX | types.EXACT_COMPLEX) ? types.SINGLE : 0),
    );
    if ((number.bits & types.INTEGER) === 0) return others;
    return types.union(others, spanning(0, Math.abs(number.low), Math.abs(number.high)));
  },
  emit: (out, call) => {
    if (expectedFormat(typeOf(call.args[0])))
      return emitOnFloats(out, call, ([number]) => `Math.abs(${number})`, "never");
    const {
      args: [number],
      slow,
    } = operandsOf(out, call);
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
