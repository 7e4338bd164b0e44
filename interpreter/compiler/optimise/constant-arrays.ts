/** The tables that programs define with DEFCONSTANT, whose type the compiler can then rely on. */
import { LispArray } from "../../objects/array.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import { lisp, parseForm } from "../../objects/template.ts";
import { compilation } from "../compilation.ts";
import { typeOfConstant } from "../lattice.ts";
import { constant, type Node } from "../tree.ts";

/** A reference to a constant, if its value is a simple array. */
export function constantArray(name: LispSymbol): Node | undefined {
  const array = name.kind === "constant" ? name.value : undefined;
  if (!Array.isArray(array) && !(array instanceof LispArray && array.simple)) return undefined;
  if (!compilation.toFile) return constant(array);
  const specifier = Array.isArray(array)
    ? parseForm("simple-vector")
    : lisp`(simple-array ${parseForm(array.kind.type)} ${array.dimensions.length})`;
  // Loading checks the type once.
  const value: Node = {
    kind: "loadTime",
    form: lisp`(locally (declare (optimize safety)) (the ${specifier} (symbol-value '${name})))`,
    name,
  };
  return { kind: "the", value, bound: typeOfConstant(array), test: undefined, specifier };
}
