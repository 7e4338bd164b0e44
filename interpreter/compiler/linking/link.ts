/** Turns units into running code. */
import { StructureLayout } from "../../objects/instance.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { autoload } from "../../runtime/autoload.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { callLisp, simpleError } from "../../runtime/errors.ts";
import { functionNameToLisp, primitiveOf } from "../../runtime/functions.ts";
import { NULL_ENVIRONMENT } from "../environment.ts";
import { evaluate } from "../top-level.ts";
import { uncachedIfNew } from "./eval-cache.ts";
import { markGlobals, supportParameters, withGlobalSupport } from "./globals.ts";
import { withPositionTable } from "./positions.ts";
import { supportNamesIn, supportTable } from "./support.ts";
import type { Constant, Unit, UnitFunction } from "./unit.ts";

/** What a script evaluates to: a function of the support that it names. */
export type ScriptFunction = (...support: unknown[]) => UnitFunction[];

/** One script for the units, still with its marks. */
export function assemble(units: readonly Unit[]): { code: string; support: string[] } {
  const functions = units.map(({ code }) => code).join(",\n");
  const [support, parameters] = supportParameters(supportNamesIn(functions));
  const body = `"use strict"; return [\n${markGlobals(functions)}\n];`;
  return { code: `(function (${parameters}) { ${body} })`, support };
}

export function instantiate(script: ScriptFunction, support: readonly string[]): UnitFunction[] {
  const table = supportTable();
  return script(...support.map((name) => table.get(name)));
}

/** In the global scope, so that the code can see nothing of the kernel's. */
export function evaluateScript(text: string): ScriptFunction {
  return (0, eval)(withGlobalSupport(text)) as ScriptFunction;
}

export function linkPrimitive(symbol: LispSymbol, setf: boolean, binary: boolean): unknown {
  if (primitiveOf(symbol, setf) === undefined)
    autoload(symbol, setf ? "SETF-FUNCTION" : "FUNCTION");
  const primitive = primitiveOf(symbol, setf);
  if (primitive !== undefined) return binary ? primitive.options?.binary : primitive.implementation;
  return simpleError(
    "Compiled code needs the built-in ~s, which has been redefined.",
    functionNameToLisp(symbol, setf),
  );
}

export function linkStructure(name: LispSymbol): unknown {
  const layout = definitionOf(name, "STRUCTURE");
  if (layout instanceof StructureLayout) return layout.construct;
  return simpleError("Compiled code needs the structure ~s, which is not defined.", name);
}

export function linkTypePredicate(specifier: Value): Value {
  return callLisp("type-predicate", specifier);
}

function resolve(constant: Constant): unknown {
  switch (constant.kind) {
    case "object":
      return constant.value;
    case "symbolRecord":
      return constant.symbol;
    case "primitive":
      return linkPrimitive(constant.symbol, constant.setf, constant.binary);
    case "structure":
      return constant.layout.construct;
    case "typePredicate":
      return linkTypePredicate(constant.specifier);
    case "loadTime":
      return evaluate(constant.form, NULL_ENVIRONMENT);
  }
}

/** Returns the values of the unit's form. */
export function runUnit(unit: Unit, file: string): Value {
  const { code, support } = assemble([unit]);
  const script = evaluateScript(uncachedIfNew(withPositionTable(code, file)));
  const [run] = instantiate(script, support);
  return run(...unit.constants.map(resolve));
}
