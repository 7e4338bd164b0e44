/** A piece of generated JavaScript that computes a value, and where a value is wanted. */
import type { FloatFormat } from "../../objects/bare-floats.ts";
import type { Value } from "../../objects/value.ts";
import { DOUBLE, FLOAT, FLOAT_COMPLEX, isOnly, SINGLE, type StaticType } from "../lattice.ts";

/**
 * - object: a Lisp object
 * - boolean: a JavaScript boolean, for NIL or T
 * - double, single: a bare `number`
 * - mostly double, mostly single: a bare `number` for a float of that format, and a Lisp object for
 *   any other number. Undeclared code gets these by contagion: `(* 0.5d0 x)` is a double unless X
 *   is complex, and it is never an integer.
 */
export type Representation = "object" | "boolean" | FloatFormat | `mostly ${FloatFormat}`;

/** The format that a bare `number` has in this representation, if it means a float. */
export function bareFormat(representation: Representation): FloatFormat | undefined {
  if (representation.endsWith("double")) return "double";
  return representation.endsWith("single") ? "single" : undefined;
}

export const FLOAT_CLASSES = { double: "Double", single: "Single" } as const;

/** How two JavaScript numbers make one Lisp number: see `pairs.ts`. */
export type PairKind = "unsigned" | "signed" | FloatFormat;

/** The high and low halves of a word, or the real and imaginary parts of a complex. */
export type Parts = readonly [string, string];

export interface Pair {
  readonly kind: PairKind;
  readonly parts: Parts;
  readonly stability: "fixed" | "variable";
}

export interface Expression {
  /** Safe to use as an operand without further parentheses. */
  readonly code: string;
  readonly representation: Representation;
  /**
   * - fixed: a literal, or a name that is never assigned
   * - variable: a name that later code may assign
   * - computed: to be evaluated exactly once, and in its turn
   */
  readonly stability: "fixed" | "variable" | "computed";
  /** Whether evaluating it leaves the value registers right. */
  readonly setsRegisters?: boolean;
  /** The boxed form of a literal float. */
  readonly boxed?: Value;
  /** The parts that `code` boxes, for whatever can do without the box. */
  readonly pair?: Pair;
}

export function fixed(code: string, representation: Representation = "object"): Expression {
  return { code, representation, stability: "fixed" };
}

export function computed(code: string, representation: Representation = "object"): Expression {
  return { code, representation, stability: "computed" };
}

/** A call of a Lisp function, which sets the registers. */
export function lispCall(code: string): Expression {
  return { code, representation: "object", stability: "computed", setsRegisters: true };
}

export const NIL = fixed("null");

export function representationOf(type: StaticType): Representation {
  if (type.bits === DOUBLE) return "double";
  if (type.bits === SINGLE) return "single";
  if ((type.bits & FLOAT) === 0 || !isOnly(type, FLOAT | FLOAT_COMPLEX)) return "object";
  return type.bits & SINGLE ? "mostly single" : "mostly double";
}

export function numberLiteral(value: number): string {
  if (Object.is(value, -0)) return "(-0)";
  return value < 0 ? `(${value})` : String(value);
}

export type Destination =
  | { readonly kind: "effect" }
  /** Return all values from the function. */
  | { readonly kind: "return" }
  | { readonly kind: "first"; readonly name: string; readonly representation: Representation }
  | { readonly kind: "pair"; readonly pair: Pair }
  /** The first value goes to the name, and the registers hold the rest. */
  | { readonly kind: "all"; readonly name: string };

export const EFFECT: Destination = { kind: "effect" };
export const RETURN: Destination = { kind: "return" };

export function wantsAllValues(destination: Destination): boolean {
  return destination.kind === "return" || destination.kind === "all";
}

/** The conjunction of conditions, of which `"true"` and `"false"` are folded. */
export function allOf(...conditions: string[]): string {
  const open = conditions.filter(
    (condition, index) => condition !== "true" && conditions.indexOf(condition) === index,
  );
  if (open.includes("false")) return "false";
  return open.length <= 1 ? (open[0] ?? "true") : `(${open.join(" && ")})`;
}

export function anyOf(...conditions: string[]): string {
  const open = conditions.filter((condition) => condition !== "false");
  if (open.includes("true")) return "true";
  return open.length <= 1 ? (open[0] ?? "false") : `(${open.join(" || ")})`;
}

const SIMPLE_COMPARISON = /^\(((?:typeof )?[\w$.]+) ([=!])== ([\w$."]+)\)$/;

export function negation(condition: string): string {
  if (condition === "true" || condition === "false") return String(condition === "false");
  const comparison = SIMPLE_COMPARISON.exec(condition);
  if (comparison === null) return `!${condition}`;
  return `(${comparison[1]} ${comparison[2] === "=" ? "!" : "="}== ${comparison[3]})`;
}

/** `condition ? fast : slow`, where `slow` is generated only if it can be needed. */
export function choice(condition: string, fast: string, slow: () => string): string {
  if (condition === "true") return fast;
  return condition === "false" ? slow() : `(${condition} ? ${fast} : ${slow()})`;
}
