import type { LispArray } from "./array.ts";
import type { BuiltInObject } from "./built-in.ts";
import type { Character } from "./character.ts";
import type { Cons } from "./cons.ts";
import type { Instance, Structure } from "./instance.ts";
import type { LispNumber } from "./number.ts";
import type { LispString } from "./string.ts";
import type { LispSymbol } from "./symbol.ts";

/**
 * Any Lisp object. NIL is `null` and a simple vector is a JavaScript array.
 * `undefined` is never a Lisp object: it marks what is absent or unbound.
 */
export type Value =
  | null
  | LispNumber
  | Cons
  | LispSymbol
  | Character
  | LispString
  | Value[]
  | LispArray
  | LispFunction
  | Structure
  | Instance
  | BuiltInObject;

/** Checks its own argument count, returns its first value and sets `registers.count`. */
export type LispFunction = (...args: Value[]) => Value;

/** An optional or keyword argument, which is `undefined` when the caller left it out. */
export type Optional = Value | undefined;

/** Whether an argument that defaults to NIL was given a true value. */
export function isTrue(value: Optional): boolean {
  return value !== null && value !== undefined;
}

/** The argument, or its default. `??` would be wrong here, as it also replaces NIL. */
export function orDefault<Default>(value: Optional, fallback: Default): Value | Default {
  return value === undefined ? fallback : value;
}
