/**
 * An error in expanding a subform does not stop the compilation. The subform becomes code that
 * signals the error, so the rest of the function still works and its handlers see the error.
 */
import { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { HANDLER_CLUSTERS } from "../../primitives/clos/escapes.ts";
import { typep } from "../../primitives/types/index.ts";
import { printToText } from "../../printer/index.ts";
import { warn } from "../../runtime/errors.ts";
import { Unwind } from "../../runtime/exits.ts";
import { single } from "../../runtime/values.ts";
import { symbolValue, withBinding } from "../../runtime/variables.ts";
import { compilation, currentLocation, NAME_OBSERVER } from "../compilation.ts";
import type { Environment } from "../environment.ts";
import { constant, type Node } from "../tree.ts";
import { callNamed } from "./calls.ts";

const ERROR = lispSymbol("error");

export class ExpansionFailure extends Unwind {
  readonly condition: Value;

  constructor(condition: Value) {
    super();
    this.condition = condition;
  }
}

function handle(condition: Value): Value {
  if (typep(condition, ERROR)) throw new ExpansionFailure(condition);
  return single(null);
}

/** Inside `body`, an error throws an `ExpansionFailure`, which `expand` catches. */
export function deferringErrors(body: () => Node): Node {
  return withBinding(HANDLER_CLUSTERS, new Cons(handle, symbolValue(HANDLER_CLUSTERS)), body);
}

export function failedForm({ condition }: ExpansionFailure, env: Environment): Node {
  const report = makeString(printToText(condition, false));
  // In a compilation unit the warning gets its place when it is printed.
  const inUnit = NAME_OBSERVER.value !== null;
  if (inUnit || env.depth > 0) {
    const place = inUnit ? null : (currentLocation() ?? null);
    warn("~@[~a: ~]This form signals an error when it runs: ~a", place, report);
  }
  if (!compilation.toFile) return callNamed("error", [constant(condition)]);
  const args = [lispSymbol("program-error"), null, makeString("~a"), report];
  return callNamed("error-of-type", args.map(constant));
}
