/** EVAL, and macro expansion as programs ask for it. */
import { type Environment, NULL_ENVIRONMENT, toEnvironment } from "../../compiler/environment.ts";
import { parseBody } from "../../compiler/expand/declarations.ts";
import {
  macroexpand,
  macroexpandOnce,
  symbolExpansion,
} from "../../compiler/expand/macroexpand.ts";
import { isFormOf, QUOTE, syntaxList } from "../../compiler/expand/syntax.ts";
import { evaluate } from "../../compiler/top-level.ts";
import { withoutReview, withReview } from "../../compiler/warnings/reviewing.ts";
import { arrayToList, Cons, properLength } from "../../objects/cons.ts";
import { LispSymbol, toLispBoolean } from "../../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { guarded } from "../../runtime/guard.ts";
import { definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues, values } from "../../runtime/values.ts";
import { defineVariable, variableKind, withBinding } from "../../runtime/variables.ts";

for (const name of ["*", "**", "***", "+", "++", "+++", "/", "//", "///", "-"])
  defineVariable(name, null);

/** NIL, or a function that says whether a form given to EVAL was typed, and so draws warnings. */
const TYPED_FORM_TEST = defineVariable("*typed-form-test*", null);

function evaluateForProgram(form: Value): Value {
  const run = (): Value => evaluate(form, NULL_ENVIRONMENT);
  const isTyped = TYPED_FORM_TEST.value;
  if (typeof isTyped !== "function" || isTyped(form) === null) return withoutReview(run);
  return withBinding(TYPED_FORM_TEST, null, () => withReview("thorough", run));
}

// A full stack is signalled here at the latest, inside the restarts of whichever REPL is calling.
defineValuesFunction("eval", "form", (form: Value) => guarded(() => evaluateForProgram(form)));

defineValuesFunction(
  "macroexpand-1",
  "form &optional environment",
  (form: Value, env: Optional) => {
    const expansion = macroexpandOnce(form, toEnvironment(env));
    return twoValues(
      expansion === undefined ? form : expansion,
      toLispBoolean(expansion !== undefined),
    );
  },
);

defineValuesFunction(
  "macroexpand",
  "form &optional environment",
  (form: Value, designator: Optional) => {
    const env = toEnvironment(designator);
    const once = macroexpandOnce(form, env);
    return twoValues(
      once === undefined ? form : macroexpand(once, env),
      toLispBoolean(once !== undefined),
    );
  },
);

function isConstant(form: Value, env: Environment): boolean {
  if (form instanceof Cons) return isFormOf(form, QUOTE) && properLength(form) === 2;
  if (!(form instanceof LispSymbol)) return true;
  return symbolExpansion(form, env) === undefined && variableKind(form) === "constant";
}

definePredicate("constantp", "form &optional environment", (form: Value, env: Optional) =>
  isConstant(form, toEnvironment(env)),
);

defineValuesFunction(
  "parse-body",
  "body &optional documentation-p",
  (body: Value, allowed: Optional) => {
    const { forms, declarations, documentation } = parseBody(
      syntaxList(body, "a body"),
      isTrue(allowed),
    );
    return values(arrayToList(forms), arrayToList(declarations), documentation);
  },
);
