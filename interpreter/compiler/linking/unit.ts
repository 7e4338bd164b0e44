/** A unit is one compiled top-level form: a JavaScript function of its constants. */
import type { StructureLayout } from "../../objects/instance.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";

export type Constant =
  | { readonly kind: "object"; readonly value: Value }
  /** A symbol as the holder of function cells, which for NIL is not the Lisp object. */
  | { readonly kind: "symbolRecord"; readonly symbol: LispSymbol }
  | {
      readonly kind: "primitive";
      readonly symbol: LispSymbol;
      readonly setf: boolean;
      readonly binary: boolean;
    }
  /** The JavaScript constructor of a structure type. */
  | { readonly kind: "structure"; readonly layout: StructureLayout }
  | { readonly kind: "typePredicate"; readonly specifier: Value }
  | { readonly kind: "loadTime"; readonly form: Value };

export interface Unit {
  /** A function expression, with the marks of `positions.ts` still in it. */
  readonly code: string;
  readonly constants: readonly Constant[];
}

/** Takes the unit's constants and returns the form's values. */
export type UnitFunction = (...constants: unknown[]) => Value;
