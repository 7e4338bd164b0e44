/** Integer division. For fixnums, the rounded quotient of doubles is exact. */
import { allOf, choice, computed, lispCall } from "../emit/expression.ts";
import { typeOf } from "../tree.ts";
import * as types from "../types/lattice.ts";
import type { StaticType } from "../types/lattice.ts";
import { emitMasked, maskWidth } from "./bits.ts";
import { defineOpenCoder, operandsOf } from "./coder.ts";
import { floatFormat, unboxed } from "./floats.ts";
import { contagion, spanning } from "./numeric-types.ts";

const INTEGER = types.ofBits(types.INTEGER);

function quotientType([dividend, divisor = types.integerRange(1, 1)]: StaticType[]): StaticType {
  if (dividend.bits !== types.INTEGER || divisor.bits !== types.INTEGER) return INTEGER;
  const { low, high } = dividend;
  return divisor.low >= 0 ? spanning(0, low, high) : spanning(low, high, -low, -high);
}

for (const [name, round] of [
  ["floor", "Math.floor"],
  ["truncate", "Math.trunc"],
  ["ceiling", "Math.ceil"],
]) {
  defineOpenCoder(name, {
    type: quotientType,
    emit: (out, call) => {
      const format = floatFormat(typeOf(call.args[0]));
      if (call.args.length === 1 && format === undefined) return undefined;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      if (divisor === undefined && format !== undefined) {
        const fits = `(Math.abs(t = ${round}(${unboxed(out, dividend, format)})) <= ${types.SAFE})`;
        return computed(choice(fits, "t + 0", slow));
      }
      const natural = dividend.type.low >= 0;
      const small = name !== "ceiling" && types.isWithin(dividend.type, 0, 2 ** 31 - 1);
      const code = small
        ? `(${dividend} / ${divisor} | 0)`
        : `(${round}(${dividend} / ${divisor})${natural ? "" : " + 0"})`;
      return computed(choice(allOf(dividend.isFixnum(), divisor.isFixnum(1)), code, slow));
    },
    emitValues: (out, call) => {
      if (call.args.length === 1 || name === "ceiling") return undefined;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      const quotient = `t = ${round}(${dividend} / ${divisor})`;
      const code = `(${quotient}, extraValues[1] = ${dividend} - t * ${divisor}, registers.count = 2, t)`;
      return lispCall(choice(allOf(dividend.isFixnum(0), divisor.isFixnum(1)), code, slow));
    },
  });
}

defineOpenCoder("round", { type: quotientType });

for (const name of ["mod", "rem"]) {
  defineOpenCoder(name, {
    type: ([dividend, divisor]) => {
      const reals = [dividend, divisor].map((type) =>
        types.intersection(type, types.ofBits(types.REAL)),
      );
      return contagion(reals[0], reals[1], () => {
        const largest = Math.max(Math.abs(divisor.low), Math.abs(divisor.high), 1) - 1;
        const natural = name === "mod" ? divisor.low >= 0 : dividend.low >= 0;
        return types.integerRange(natural ? 0 : -largest, largest);
      });
    },
    emit: (out, call) => {
      const modulus = types.knownFixnum(typeOf(call.args[1]));
      const width = name === "mod" && modulus !== undefined ? maskWidth(modulus - 1) : undefined;
      const masked = width === undefined ? undefined : emitMasked(out, call, 0, width);
      if (masked !== undefined) return masked;
      const {
        args: [dividend, divisor],
        slow,
      } = operandsOf(out, call);
      return computed(
        choice(
          allOf(dividend.isFixnum(0), divisor.isFixnum(1)),
          `(${dividend} % ${divisor})`,
          slow,
        ),
      );
    },
  });
}
