/**
 * The exits of HANDLER-CASE and RESTART-CASE. Every JavaScript `catch` or `finally` that an exit
 * passes costs as much as a throw, so each of these forms binds its variable, guards against
 * JavaScript exceptions and receives its exit in a single `try`.
 */
import { BuiltInObject } from "../../objects/built-in.ts";
import { Cons } from "../../objects/cons.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { controlError } from "../../runtime/errors.ts";
import { Unwind } from "../../runtime/exits.ts";
import { signalHostException } from "../../runtime/guard.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { collectValues, registers, returnValues, single } from "../../runtime/values.ts";
import { defineThreadVariable } from "../../runtime/variables.ts";

/** Innermost first, a function for each HANDLER-BIND and an escape for each HANDLER-CASE. */
export const HANDLER_CLUSTERS = defineThreadVariable("*handler-clusters*", null);
const RESTARTS = defineThreadVariable("*restarts*", null);

class EscapeUnwind extends Unwind {}

/** One activation of either form. Its body gives this back unless it returns exactly one value. */
class Escape extends BuiltInObject {
  /** For HANDLER-CASE, a function from a condition to the number of its clause, or NIL. */
  declare readonly selector: Value;
  declare live: boolean;
  declare unwind: Unwind | undefined;
  /** The number of the clause to run, or NIL if the body returned `values`. */
  declare clause: Value;
  declare datum: Value;
  declare values: Value[] | undefined;

  constructor(selector: Value) {
    super();
    this.selector = selector;
    this.live = true;
    this.unwind = undefined;
    this.clause = null;
    this.datum = null;
    this.values = undefined;
  }

  get className(): string {
    return "ESCAPE";
  }
}

function normalResult(escape: Escape, first: Value): Value {
  if (registers.count === 1) return first;
  escape.clause = null;
  escape.values = collectValues(first);
  return escape;
}

/** Signals a JavaScript exception, such as a full stack, while the handlers are still in force. */
function signalException(escape: Escape, exception: unknown): Value {
  try {
    return signalHostException(exception);
  } catch (thrown) {
    if (thrown !== undefined && thrown === escape.unwind) return escape;
    throw thrown;
  }
}

function callHandling(selector: Value, body: LispFunction): Value {
  const escape = new Escape(selector);
  const outer = HANDLER_CLUSTERS.value ?? null;
  HANDLER_CLUSTERS.value = new Cons(escape, outer);
  let result: Value = escape;
  try {
    result = normalResult(escape, body());
  } catch (thrown) {
    if (thrown === undefined || thrown !== escape.unwind) {
      HANDLER_CLUSTERS.value = outer;
      if (thrown instanceof Unwind) throw thrown;
      try {
        HANDLER_CLUSTERS.value = new Cons(escape, outer);
        result = signalException(escape, thrown);
      } finally {
        HANDLER_CLUSTERS.value = outer;
      }
    }
  }
  HANDLER_CLUSTERS.value = outer;
  return result;
}

function callWithRestarts(escape: Escape, restarts: Value, body: LispFunction): Value {
  const outer = RESTARTS.value;
  RESTARTS.value = restarts;
  let result: Value = escape;
  try {
    result = normalResult(escape, body());
  } catch (thrown) {
    if (thrown === undefined || thrown !== escape.unwind) {
      RESTARTS.value = outer;
      escape.live = false;
      throw thrown;
    }
  }
  RESTARTS.value = outer;
  escape.live = false;
  return result;
}

function prepareEscape(escape: Escape, clause: Value, datum: Value): Unwind {
  if (!escape.live) controlError("The form that established this restart has ended.");
  escape.clause = clause;
  escape.datum = datum;
  return (escape.unwind ??= new EscapeUnwind());
}

defineFunction("make-escape", "", () => new Escape(null));
defineFunction("call-handling", "selector body", callHandling);
defineFunction("call-with-restarts", "escape restarts body", callWithRestarts);
defineFunction("take-escape", "escape clause datum", (escape: Escape, clause, datum): Value => {
  throw prepareEscape(escape, clause, datum);
});
definePredicate("escapep", "object", (object: Value) => object instanceof Escape);
defineFunction("escape-selector", "escape", (escape: Escape) => escape.selector);
defineFunction("escape-clause", "escape", (escape: Escape) => escape.clause);
defineFunction("escape-datum", "escape", (escape: Escape) => escape.datum);
defineValuesFunction("escape-values", "result", (result: Value) =>
  result instanceof Escape ? returnValues(result.values ?? []) : single(result),
);
