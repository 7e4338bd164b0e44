/** Code for MAKE-INSTANCE with known keywords: see stdlib-lisp/standard/clos/constructors.lisp. */
import { Cons } from "../../objects/cons.ts";
import { Instance } from "../../objects/instance.ts";
import { T } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { registers } from "../../runtime/values.ts";
import { argumentNames, generateFunction } from "./generation.ts";
import { allocate, type InstanceLayout, UNBOUND } from "./instances.ts";

function pairsOf(alist: Value): Cons[] {
  return listToArray(alist).filter((item) => item instanceof Cons);
}

/**
 * The function takes one argument for each of `keys` but the last few, whose values come from the
 * functions `defaults`. `slots` pairs a location with the number of an initarg or an initfunction.
 * `calls` pairs each function to call on the new instance with whether it takes slot names, as a
 * method of SHARED-INITIALIZE does.
 */
function generateConstructor(
  layout: InstanceLayout,
  keyList: Value,
  defaultList: Value,
  slots: Value,
  calls: Value,
): LispFunction {
  const scope: Record<string, unknown> = { Instance, T, UNBOUND, allocate, layout, registers };
  const constant = (value: Value): string => {
    const name = `constant${Object.keys(scope).length}`;
    scope[name] = value;
    return name;
  };
  const keys = listToArray(keyList);
  const defaults = listToArray(defaultList);
  const supplied = keys.length - defaults.length;
  const lines = defaults.map((fn, index) => `const a${supplied + index} = ${constant(fn)}();`);
  const locals = layout.blank.map(() => "undefined");
  for (const { car: location, cdr: source } of pairsOf(slots)) {
    const given = typeof source === "number";
    const value = given ? `a${source}` : `${constant(source)}()`;
    if (typeof location === "number") {
      lines.push(`const ${(locals[location] = `slot${location}`)} = ${value};`);
    } else {
      const cell = `${constant(location)}.cdr`;
      lines.push(`${given ? "" : `if (${cell} === UNBOUND) `}${cell} = ${value};`);
    }
  }
  // The final `null` stops V8 from making an array of integers, which would be of another kind.
  lines.push(`const slots = [${[...locals, "null"].join(", ")}];`);
  lines.push(
    layout.funcallable
      ? "const instance = allocate(layout); instance.slots = slots;"
      : "const instance = new Instance(layout, slots);",
  );
  const initargs = keys.flatMap((key, index) => [constant(key), `a${index}`]);
  for (const { car: method, cdr: takesNames } of pairsOf(calls)) {
    const args = ["instance", ...(takesNames === null ? [] : ["T"]), ...initargs];
    lines.push(`${constant(method)}(${args.join(", ")});`);
  }
  lines.push("registers.count = 1;", "return instance;");
  return generateFunction(scope, argumentNames(supplied), lines.join("\n"));
}

defineFunction("generate-constructor", "layout keys defaults slots calls", generateConstructor);

// The initargs are a property list that has the constructor's keys.
defineFunction(
  "call-constructor",
  "constructor initargs",
  (code: LispFunction, initargs: Value) => {
    const values: Value[] = [];
    for (
      let rest = initargs;
      rest instanceof Cons && rest.cdr instanceof Cons;
      rest = rest.cdr.cdr
    ) {
      values.push(rest.cdr.car);
    }
    return code(...values);
  },
);
