/** The operators that the expander handles itself. */
import type { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import type { Environment } from "../environment.ts";
import type { Node } from "../tree.ts";

type SpecialFormExpander = (form: Cons, env: Environment) => Node;

/** The special operators, and the few standard macros that compile better unexpanded. */
export const specialForms = new Map<LispSymbol, SpecialFormExpander>();
export const specialOperators = new Set<LispSymbol>();

export function defineSpecialOperator(name: string, expander: SpecialFormExpander): void {
  specialOperators.add(lispSymbol(name));
  defineNativeMacro(name, expander);
}

export function defineNativeMacro(name: string, expander: SpecialFormExpander): void {
  specialForms.set(lispSymbol(name), expander);
}

/** Gives the tree for a call from its argument forms, or `undefined` to leave it an ordinary call. */
type IntrinsicExpander = (args: Value[], env: Environment) => Node | undefined;

/** Functions whose calls have a node of their own, or depend on an argument's source form. */
export const intrinsics = new Map<LispSymbol, IntrinsicExpander>();

export function defineIntrinsic(name: string, expander: IntrinsicExpander): void {
  intrinsics.set(lispSymbol(name), expander);
}
