/** Integer division. For fixnums, the rounded quotient of doubles is exact. */
import { lispSymbol } from "../../objects/package.ts";
import { MODULAR_LIMIT } from "../../runtime/modular.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression, lispCall } from "../emit/expression.ts";
import { rangeTest } from "../emit/type-tests.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { emitMasked, maskWidth } from "./bits.ts";
import { defineOpenCoder, evaluateLeaves, type Operand, operandsOf } from "./coder.ts";
import { bareOperand, expectedFormat } from "./floats.ts";
import { contagion, fixnumsOf, spanning, wordLength } from "./numeric-types.ts";
import { modulusWidth } from "./words.ts";

const INTEGER = types.ofBits(types.INTEGER);
const NATURAL_FIXNUM = types.integerRange(0, types.SAFE);

function quotientType([dividend, divisor = types.integerRange(1, 1)]: StaticType[]): StaticType {
  if (dividend.bits !== types.INTEGER || divisor.bits !== types.INTEGER) return INTEGER;
  const { low, high } = dividend;
  return divisor.low >= 0 ? spanning(0, low, high) : spanning(low, high, -low, -high);
}

/** The test that a fixnum is from 0 below 2^31, where V8 divides integers and not doubles. */
function isSmallNatural(fixnum: Operand): string {
  return rangeTest(`${fixnum}`, fixnumsOf(fixnum.type), 0, 2 ** 31 - 1);
}

/** For a fixnum and a positive one. `Math` comes last, for the reason in `runtime/modular.ts`. */
function quotientCode(round: string, dividend: Operand, divisor: Operand): string {
  const small = round === "Math.ceil" ? "false" : isSmallNatural(dividend);
  const rounded = `${round}(t)${dividend.type.low >= 0 ? "" : " + 0"}`;
  return choice(
    small,
    `(${dividend} / ${divisor} | 0)`,
    () => `(t = ${dividend} / ${divisor}, ${rounded})`,
  );
}

for (const [name, round] of [
  ["floor", "Math.floor"],
  ["truncate", "Math.trunc"],
  ["ceiling", "Math.ceil"],
]) {
  defineOpenCoder(name, {
    type: quotientType,
    emit: (out, call) => {
      const format = expectedFormat(typeOf(call.args[0]));
      if (call.args.length === 1 && format === undefined) return undefined;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      if (divisor === undefined && format !== undefined) {
        const bare = bareOperand(out, dividend, format);
        const fits = `(Math.abs(t = ${round}(${bare.code})) <= ${types.SAFE})`;
        return computed(choice(allOf(bare.guard, fits), "t + 0", slow));
      }
      const code = quotientCode(round, dividend, divisor);
      return computed(choice(allOf(dividend.isFixnum(), divisor.isFixnum(1)), code, slow));
    },
    emitValues: (out, call) => {
      if (call.args.length === 1 || name === "ceiling") return undefined;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      const quotient = `t = ${quotientCode(round, dividend, divisor)}`;
      const code = `(${quotient}, extraValues[1] = ${dividend} - t * ${divisor}, registers.count = 2, t)`;
      return lispCall(choice(allOf(dividend.isFixnum(0), divisor.isFixnum(1)), code, slow));
    },
  });
}

defineOpenCoder("round", {
  type: quotientType,
  emit: (out, call) => {
    if (call.args.length !== 1) return undefined;
    const {
      args: [number],
      slow,
    } = operandsOf(out, call);
    const { guard, code } = bareOperand(out, number, expectedFormat(number.type) ?? "double", true);
    // A half goes to the even neighbour, which is left to the primitive.
    const fits = `(Math.abs(t = Math.round(${code})) <= ${types.SAFE} && t - ${code} !== 0.5)`;
    return computed(choice(allOf(guard, fits), "t + 0", slow));
  },
});

for (const name of ["mod", "rem"]) {
  defineOpenCoder(name, {
    type: ([dividend, divisor], call) => {
      const reals = [dividend, divisor].map((type) =>
        types.intersection(type, types.ofBits(types.REAL)),
      );
      return contagion(reals[0], reals[1], () => {
        const largest = Math.max(Math.abs(divisor.low), Math.abs(divisor.high), 1) - 1;
        const natural = name === "mod" ? divisor.low >= 0 : dividend.low >= 0;
        const length =
          modulusWidth(call.args[1]) ?? wordLength(divisor) + (divisor.low < 0 ? 1 : 0);
        return types.integerRange(natural ? 0 : -largest, largest, length);
      });
    },
    emit: (out, call) => {
      const modulus = types.knownFixnum(typeOf(call.args[1]));
      const width = name === "mod" && modulus !== undefined ? maskWidth(modulus - 1) : undefined;
      const masked = width === undefined ? undefined : emitMasked(out, call, 0, width);
      const fused = masked ?? emitModularProduct(out, call);
      if (fused !== undefined) return fused;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      // Beyond 32 bits, `%` calls the C library.
      const wide = (): string =>
        `(${dividend} - floorQuotient(${dividend}, ${divisor}) * ${divisor})`;
      const small = rangeTest(
        `${dividend}`,
        types.intersection(dividend.type, NATURAL_FIXNUM),
        0,
        2 ** 31 - 1,
      );
      const code = choice(small, `(${dividend} % ${divisor})`, wide);
      return computed(choice(allOf(dividend.isFixnum(0), divisor.isFixnum(1)), code, slow));
    },
  });
}

function binaryCall(node: Node, name: string): PrimitiveCall | undefined {
  const matches =
    node.kind === "primitive" &&
    node.primitive.symbol === lispSymbol(name) &&
    node.args.length === 2;
  return matches ? node : undefined;
}

/** `(mod (* a b) m)` and `(mod (+ (* a b) c) m)`, without the bignum that the product may be. */
function emitModularProduct(out: Emitter, call: PrimitiveCall): Expression | undefined {
  const sum = binaryCall(call.args[0], "+");
  const product = sum
    ? sum.args.map((arg) => binaryCall(arg, "*")).find((found) => found)
    : binaryCall(call.args[0], "*");
  if (
    product === undefined ||
    types.isFixnum(typeOf(call.args[0])) ||
    (typeOf(product).bits & types.INTEGER) === 0
  )
    return undefined;
  const { operand, slow } = evaluateLeaves(out, call, (node) => node === sum || node === product);
  const [left, right] = product.args.map(operand);
  const addend = sum?.args.filter((arg) => arg !== product).map(operand)[0];
  const modulus = operand(call.args[1]);
  const guards = [left, right, addend].map((arg) => arg?.isFixnum(0, MODULAR_LIMIT) ?? "true");
  const small = `((t = ${left} * ${right} + ${addend ?? 0}) <= ${2 ** 31 - 1})`;
  const code = `(${small} ? t % ${modulus} : multiplyModulo(${left}, ${right}, ${addend ?? 0}, ${modulus}))`;
  return computed(choice(allOf(...guards, modulus.isFixnum(1, MODULAR_LIMIT)), code, slow));
}
