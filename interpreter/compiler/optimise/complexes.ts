/** Arithmetic on complex floats, as pairs of bare floats. Each step rounds as the primitive's does. */
import type { FloatFormat } from "../../objects/bare-floats.ts";
import { COMMON_LISP } from "../../objects/package.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression, type Parts } from "../emit/expression.ts";
import {
  assignParts,
  complexKind,
  holdParts,
  literalParts,
  paired,
  partNames,
  partsOf,
} from "../emit/pairs.ts";
import { bitsTest } from "../emit/type-tests.ts";
import * as types from "../lattice.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import { defineOpenCoder, evaluateLeaves, type Operand } from "./coder.ts";
import { bareOperand, floatFormat, rounded } from "./floats.ts";

const COMPLEX_BITS = { double: types.DOUBLE_COMPLEX, single: types.SINGLE_COMPLEX };

/** An argument, if `guard` holds. A real has no imaginary part. */
interface Term {
  readonly guard: string;
  readonly real: string;
  readonly imaginary: string | undefined;
}

/** An argument that may be either is expected to be a complex. */
function termOf(out: Emitter, node: Node, operand: Operand, format: FloatFormat): Term {
  if ((operand.type.bits & types.COMPLEX) === 0) {
    const { guard, code } = bareOperand(out, operand, format);
    return { guard, real: code, imaginary: undefined };
  }
  const known = complexKind(operand.type);
  const guard = known ? "true" : bitsTest(COMPLEX_BITS[format], `${operand}`, operand.type);
  const [real, imaginary] = (known && literalParts(node)) ?? partsOf(out, operand.value, format);
  return { guard, real, imaginary };
}

function formula(name: string, left: Term, right: Term, format: FloatFormat): Parts {
  const apply = (x: string, operator: string, y: string): string =>
    rounded(`${x} ${operator} ${y}`, format);
  const [{ real: a, imaginary: b }, { real: c, imaginary: d }] = [left, right];
  if (name === "+" || name === "-") return [apply(a, name, c), apply(b ?? "0", name, d ?? "0")];
  if (d === undefined) return [apply(a, name, c), apply(b ?? "0", name, c)];
  if (b === undefined) return [apply(c, name, a), apply(d, name, a)];
  return [
    apply(apply(a, "*", c), "-", apply(b, "*", d)),
    apply(apply(a, "*", d), "+", apply(b, "*", c)),
  ];
}

function emitBinary(
  out: Emitter,
  call: PrimitiveCall,
  format: FloatFormat,
): Expression | undefined {
  const { name } = call.primitive.symbol;
  const argumentTypes = call.args.map(typeOf);
  if (name === "/" && argumentTypes[1].bits & types.COMPLEX) return undefined;
  // A sum of two singles is rounded before it is widened, and exact parts are not floats at all.
  const foreign = ({ bits }: types.StaticType): boolean =>
    (bits & types.COMPLEX) !== 0 && (bits & COMPLEX_BITS[format]) === 0;
  if (argumentTypes.some(foreign)) return undefined;
  const { operand, slow } = evaluateLeaves(out, call, () => false);
  const [left, right] = call.args.map((arg) => termOf(out, arg, operand(arg), format));
  const parts = partNames(out.newName("V"), format);
  const guard = allOf(left.guard, right.guard);
  const [real, imaginary] = formula(name, left, right, format).map((part) =>
    choice(guard, part, () => "NaN"),
  );
  if (guard === "true" && !call.safe)
    return paired(format, holdParts(out, format, [real, imaginary]));
  out.line(`let ${assignParts(parts, [real, imaginary])}`);
  // An infinite or undefined result is left to the primitive, which knows whether to signal.
  out.braced(`if ((t = ${parts[0]} + ${parts[1]}) - t !== 0)`, () =>
    out.line(assignParts(parts, partsOf(out, computed(slow()), format))),
  );
  return paired(format, parts);
}

function emitUnary(out: Emitter, call: PrimitiveCall, format: FloatFormat): Expression | undefined {
  const { name } = call.primitive.symbol;
  if (!["-", "CONJUGATE", "REALPART", "IMAGPART", "ABS"].includes(name)) return undefined;
  const { operand, slow } = evaluateLeaves(out, call, () => false);
  const [real, imaginary] = partsOf(out, operand(call.args[0]).value, format);
  if (name === "REALPART") return computed(real, format);
  if (name === "IMAGPART") return computed(imaginary, format);
  if (name === "ABS") {
    const length = rounded(`hypotenuse(${real}, ${imaginary})`, format);
    return computed(`((t = ${length}) - t === 0 ? t : ${slow()}.value)`, format);
  }
  return paired(
    format,
    holdParts(out, format, [name === "-" ? `-${real}` : real, `-${imaginary}`]),
  );
}

/** The call on pairs, or `undefined`, having emitted nothing, if it has no complex floats. */
export function emitOnComplexes(out: Emitter, call: PrimitiveCall): Expression | undefined {
  const { args, primitive } = call;
  const format = complexKind(typeOf(args.length === 1 ? args[0] : call));
  if (format === undefined || primitive.symbol.home !== COMMON_LISP || primitive.setf)
    return undefined;
  if (args.length === 1) return emitUnary(out, call, format);
  const { name } = primitive.symbol;
  if (args.length !== 2) return undefined;
  if (["+", "-", "*", "/"].includes(name)) return emitBinary(out, call, format);
  if (name !== "COMPLEX" || !args.every((arg) => floatFormat(typeOf(arg)))) return undefined;
  const { operand } = evaluateLeaves(out, call, () => false);
  const [real, imaginary] = args.map((arg) => bareOperand(out, operand(arg), format).code);
  return paired(format, holdParts(out, format, [real, imaginary]));
}

/** The complexes whose parts are of these kinds of float. */
function complexesOf(bits: number): number {
  return (
    (bits & types.DOUBLE ? types.DOUBLE_COMPLEX : 0) |
    (bits & types.SINGLE ? types.SINGLE_COMPLEX : 0)
  );
}

function partType([{ bits }]: types.StaticType[]): types.StaticType {
  return types.ofBits(
    (bits & types.FLOAT) |
      (bits & (types.RATIONAL | types.EXACT_COMPLEX) ? types.RATIONAL : 0) |
      (bits & types.DOUBLE_COMPLEX ? types.DOUBLE : 0) |
      (bits & types.SINGLE_COMPLEX ? types.SINGLE : 0),
  );
}

defineOpenCoder("realpart", { type: partType });
defineOpenCoder("imagpart", { type: partType });
defineOpenCoder("conjugate", {
  type: ([number]) => types.intersection(number, types.ofBits(types.NUMBER)),
});

defineOpenCoder("complex", {
  type: ([{ bits: real }, { bits: imaginary } = types.ofBits(types.INTEGER)]) => {
    const narrow = types.RATIONAL | types.SINGLE;
    const floats =
      (real | imaginary) & (real & narrow && imaginary & narrow ? types.FLOAT : types.DOUBLE);
    const exact = real & types.RATIONAL && imaginary & types.RATIONAL;
    return types.ofBits(complexesOf(floats) | (exact ? types.RATIONAL | types.EXACT_COMPLEX : 0));
  },
});

defineOpenCoder("cis", {
  type: ([{ bits }]) =>
    types.ofBits(complexesOf(bits & types.RATIONAL ? bits | types.SINGLE : bits)),
});
