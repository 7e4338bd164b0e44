/**
 * What a symbol names globally, other than a function or a variable. A namespace is the name of
 * the keyword that Lisp passes to `(definition symbol :macro)`. The kernel reads these:
 *
 * - MACRO, COMPILER-MACRO, SETF-COMPILER-MACRO: a function of a form and an environment
 * - SYMBOL-MACRO: a list of the expansion
 * - TYPE-EXPANDER: a function of a type specifier, always a list, and an environment
 * - STRUCTURE: a `StructureLayout`
 * - CLASS: a class metaobject
 *
 * Any part of the library may add namespaces of its own. All of them load on first use.
 */
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { autoload, definitionLog } from "./autoload.ts";

/** NIL where there is none. */
export function definitionOf(symbol: LispSymbol, namespace: string): Value {
  const found = symbol.definitions?.get(namespace);
  if (found !== undefined) return found;
  return autoload(symbol, namespace) ? (symbol.definitions?.get(namespace) ?? null) : null;
}

/** NIL removes the definition. */
export function setDefinition(symbol: LispSymbol, namespace: string, value: Value): void {
  if (value === null) {
    symbol.definitions?.delete(namespace);
    return;
  }
  definitionLog.record?.(symbol, namespace);
  (symbol.definitions ??= new Map()).set(namespace, value);
}
