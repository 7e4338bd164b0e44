/** Objects that have no syntax, and print as `#<...>`. */
import type { BuiltInObject } from "../objects/built-in.ts";
import { lispSymbol, Package } from "../objects/package.ts";
import { LispString } from "../objects/string.ts";
import { T } from "../objects/symbol.ts";
import type { LispFunction, Value } from "../objects/value.ts";
import { callLisp, signalError } from "../runtime/errors.ts";
import { functionName } from "../runtime/function-info.ts";
import { withBindings } from "../runtime/variables.ts";
import { printObject } from "./objects.ts";
import type { Output } from "./output.ts";
import {
  isReadably,
  PRINT_CIRCLE,
  PRINT_ESCAPE,
  PRINT_LENGTH,
  PRINT_LEVEL,
  PRINT_PRETTY,
} from "./variables.ts";

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** Stands in for an address: objects are numbered as they are first shown. */
function identityText(object: Value): string {
  let identity = 0;
  if (object !== null && (typeof object === "object" || typeof object === "function")) {
    identity = identities.get(object) ?? ++identityCount;
    identities.set(object, identity);
  }
  return `{${identity.toString(16).toUpperCase().padStart(4, "0")}}`;
}

export function refuseIfReadably(object: Value): void {
  if (isReadably()) signalError("print-not-readable", { object });
}

/** Prints a type or a function's name in full. */
function printName(name: Value, output: Output): void {
  const switchedOff = [PRINT_CIRCLE, PRINT_LENGTH, PRINT_LEVEL, PRINT_PRETTY];
  const bindings = switchedOff.map((variable) => [variable, null] as const);
  withBindings([...bindings, [PRINT_ESCAPE, T]], () => printObject(name, output));
}

/** PRINT-UNREADABLE-OBJECT. */
export function printUnreadably(
  object: Value,
  output: Output,
  showType: boolean,
  showIdentity: boolean,
  body?: () => void,
): void {
  refuseIfReadably(object);
  output.write("#<");
  if (showType) {
    printName(callLisp("type-of", object), output);
    output.write(" ");
  }
  body?.();
  if (showIdentity) output.write((body || !showType ? " " : "") + identityText(object));
  output.write(">");
}

export function printFunction(fn: LispFunction, output: Output): void {
  refuseIfReadably(fn);
  const name = functionName(fn);
  output.write("#<FUNCTION ");
  if (name instanceof LispString) output.write(`${name.toString()} ${identityText(fn)}`);
  else printName(name, output);
  output.write(">");
}

export function printOpaque(object: BuiltInObject, output: Output): void {
  refuseIfReadably(object);
  const identity = object instanceof Package ? "" : identityText(object);
  const parts = [lispSymbol(object.className).name, object.describe(), identity];
  output.write(`#<${parts.filter((part) => part !== "").join(" ")}>`);
}
