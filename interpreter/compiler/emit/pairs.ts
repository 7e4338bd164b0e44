/**
 * Numbers that generated code keeps in two JavaScript variables, and boxes only where an object is
 * needed: 64-bit integers, as the halves of `objects/words.ts`, and complex floats.
 */
import { highHalf, lowHalf } from "../../objects/words.ts";
import { Complex, type Integer, isFloat, isInteger } from "../../objects/number.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { type Node, typeOf } from "../tree.ts";
import { emit, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import {
  computed,
  type Expression,
  FLOAT_CLASSES,
  numberLiteral,
  type Pair,
  type PairKind,
  type Parts,
} from "./expression.ts";

/** A fixnum counts as a word where it is a field of more bits than JavaScript's operators take. */
export function wordKind({
  bits,
  low,
  high,
  length,
}: StaticType): "unsigned" | "signed" | undefined {
  if (bits !== types.INTEGER || length <= 33 || length > 64) return undefined;
  if (length > types.FIXNUM_LENGTH)
    return low >= 0 ? "unsigned" : length < 64 ? "signed" : undefined;
  return length < types.FIXNUM_LENGTH && low === 0 && high === 2 ** length - 1
    ? "unsigned"
    : undefined;
}

export function complexKind({ bits }: StaticType): "double" | "single" | undefined {
  if (bits === types.DOUBLE_COMPLEX) return "double";
  return bits === types.SINGLE_COMPLEX ? "single" : undefined;
}

export function pairKind(type: StaticType): PairKind | undefined {
  return wordKind(type) ?? complexKind(type);
}

function isWordKind(kind: PairKind): kind is "unsigned" | "signed" {
  return kind === "unsigned" || kind === "signed";
}

/** The parts are names or literals. */
export function paired(
  kind: PairKind,
  parts: Parts,
  stability: Pair["stability"] = "fixed",
): Expression {
  const code = isWordKind(kind)
    ? `${kind}Word(${parts.join(", ")})`
    : `new Complex(${parts.map((part) => `new ${FLOAT_CLASSES[kind]}Float(${part})`).join(", ")})`;
  return { ...computed(code), pair: { kind, parts, stability } };
}

export function partNames(name: string, kind: PairKind): Parts {
  return isWordKind(kind) ? [`${name}$high`, `${name}$low`] : [`${name}$real`, `${name}$imaginary`];
}

export function assignParts([first, second]: Parts, values: Parts): string {
  return `${first} = ${values[0]}, ${second} = ${values[1]};`;
}

/** Computes the parts now, into new names. */
export function holdParts(out: Emitter, kind: PairKind, parts: Parts): Parts {
  const names = partNames(out.newName("V"), kind);
  out.line(`const ${assignParts(names, parts)}`);
  return names;
}

export function wordLiterals(integer: Integer): Parts {
  return [numberLiteral(highHalf(integer)), numberLiteral(lowHalf(integer))];
}

/** The parts of a constant that the compiler can take apart itself. */
export function literalParts(node: Node): Parts | undefined {
  const value = node.kind === "constant" ? node.value : null;
  if (isInteger(value)) return wordLiterals(value);
  if (!(value instanceof Complex && isFloat(value.real) && isFloat(value.imaginary)))
    return undefined;
  return [numberLiteral(value.real.value), numberLiteral(value.imaginary.value)];
}

/** The code of the parts of a value that is known to be of the kind. Use it before any statement. */
export function partsOf(out: Emitter, value: Expression, kind: PairKind, type = types.ANY): Parts {
  if (value.pair) return value.pair.parts;
  const digits = isWordKind(kind) ? /^\(?(-?\d+)n?\)?$/.exec(value.code)?.[1] : undefined;
  if (digits !== undefined) return wordLiterals(BigInt(digits));
  const object = out.object(value);
  const name =
    value.stability !== "computed" && object === value.code
      ? object
      : out.hold(computed(object)).code;
  if (!isWordKind(kind)) return [`(${name}).real.value`, `(${name}).imaginary.value`];
  if (types.isWithin(type, 0, 2 ** 32 - 1)) return ["0", `(${name} | 0)`];
  if (types.isWithin(type, -(2 ** 31), 2 ** 31 - 1)) return [`(${name} >> 31)`, name];
  return [`highHalf(${name})`, `lowHalf(${name})`];
}

/** Emits a node whose value is of the kind, for its parts. */
export function emitParts(out: Emitter, node: Node, kind: PairKind): Parts {
  return literalParts(node) ?? partsOf(out, emit(out, node), kind, typeOf(node));
}

/** A form that has several ways to its value, each of which delivers the parts. */
export function emitViaPair(out: Emitter, node: Node, kind: PairKind): Expression {
  const parts = partNames(out.newName("V"), kind);
  out.line(`let ${parts.join(", ")};`);
  emitTo(out, node, { kind: "pair", pair: { kind, parts, stability: "fixed" } });
  return paired(kind, parts);
}

/** `fast` emits statements and gives parts, if `guard` holds. Otherwise `slow` gives the object. */
export function guardedParts(
  out: Emitter,
  kind: PairKind,
  guard: string,
  fast: () => Parts,
  slow: () => string,
): Parts {
  if (guard === "true") return fast();
  const parts = partNames(out.newName("V"), kind);
  out.line(`let ${parts.join(", ")};`);
  out.braced(`if (${guard})`, () => out.line(assignParts(parts, fast())));
  out.braced("else", () => out.line(assignParts(parts, partsOf(out, computed(slow()), kind))));
  return parts;
}
