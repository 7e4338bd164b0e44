import type { LispSymbol } from "./symbol.ts";
import type { Value } from "./value.ts";

/** Takes one argument for each parameter of the lambda list: see `runtime/primitives.ts`. */
export type Implementation<Result> = (...parameters: never[]) => Result;

export interface PrimitiveOptions {
  /** A type specifier that the (first) value always satisfies, for type inference. */
  readonly returns?: string;
  /** The same function of exactly two arguments, for one that takes any number. */
  readonly binary?: Implementation<Value> | Implementation<boolean>;
  /**
   * A JavaScript expression for a call with only the required arguments. `$0`, `$1`... are those,
   * `$t` is a scratch variable and `$slow` calls the implementation. It may use the names in
   * `compiler/linking/support.ts`. For a predicate it gives a JavaScript boolean.
   */
  readonly inline?: string;
  /** The standard function whose calls the compiler turns into this one, for backtraces. */
  readonly standsFor?: string;
  /** The documentation string, for a function that is not in the standard. */
  readonly documentation?: string;
}

/** A function written in TypeScript, as the compiler and the runtime both see it. */
export interface Primitive {
  readonly symbol: LispSymbol;
  readonly setf: boolean;
  readonly lambdaList: string;
  /** What the implementation returns: one object, a JavaScript boolean, or multiple values. */
  readonly result: "single" | "boolean" | "values";
  readonly implementation: Implementation<Value> | Implementation<boolean>;
  readonly options: PrimitiveOptions | undefined;
}
