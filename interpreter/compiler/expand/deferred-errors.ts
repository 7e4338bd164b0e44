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
import { Unwind } from "../../runtime/exits.ts";
import { single } from "../../runtime/values.ts";
import { symbolValue, withBinding } from "../../runtime/variables.ts";
import { compilation } from "../compilation.ts";
import type { Environment } from "../environment.ts";
import { constant, type Node } from "../tree.ts";
import { leaveExpansionClue } from "../warnings/clues.ts";
import { currentPlace } from "../warnings/places.ts";
import { currentReview, type Note, signalNote } from "../warnings/review.ts";
import { reviewExpansion } from "../warnings/reviewing.ts";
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
  const handlers = new Cons(handle, symbolValue(HANDLER_CLUSTERS));
  return reviewExpansion(() => withBinding(HANDLER_CLUSTERS, handlers, body));
}

export function failedForm({ condition }: ExpansionFailure, env: Environment, form: Value): Node {
  const text = printToText(condition, false);
  const report = makeString(text);
  const macro = leaveExpansionClue(condition, form, env) ?? null;
  const control = "This form signals an error when it runs~@[, as the macro ~s failed~]: ~a";
  const note: Note = { severity: "ERROR", place: currentPlace(), control, args: [macro, text] };
  const review = currentReview();
  if (review?.expansion) review.expansion.failed = true;
  if (env.depth > 0 || compilation.toFile) {
    if (review === undefined) signalNote(note);
    else review.add(note);
  }
  if (!compilation.toFile) return callNamed("error", [constant(condition)]);
  const args = [lispSymbol("program-error"), null, makeString("~a"), report];
  return callNamed("error-of-type", args.map(constant));
}
