/** Top-level forms, for EVAL and for the file compiler (section 3.2.3.1 of the standard). */
import { Cons } from "../objects/cons.ts";
import { COMMON_LISP, lispSymbol } from "../objects/package.ts";
import { LispSymbol } from "../objects/symbol.ts";
import { lisp } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { single } from "../runtime/values.ts";
import { symbolValue } from "../runtime/variables.ts";
import { compilation, type Source, withCompilation } from "./compilation.ts";
import { compileTree, compileUnit, expandUnit } from "./compile.ts";
import { canRunDirectly, runDirectly } from "./direct.ts";
import { type Environment, NULL_ENVIRONMENT } from "./environment.ts";
import { SCOPING_OPERATORS, type ScopedForms } from "./expand/binding-forms.ts";
import { parseEvalWhen } from "./expand/control-forms.ts";
import { isSpecialForm } from "./expand/expand.ts";
import { macroexpand } from "./expand/macroexpand.ts";
import { enterForm, nesting } from "./expand/nesting.ts";
import { formArguments, isFormOf, QUOTE } from "./expand/syntax.ts";
import { runUnit } from "./linking/link.ts";
import type { Unit } from "./linking/unit.ts";
import { evaluatePlainForm, isPlainForm } from "./plain-forms.ts";

const EVAL_WHEN = lispSymbol("eval-when");

/** The subforms, where they are top-level forms in their turn. */
function subforms(form: Value, env: Environment): ScopedForms | undefined {
  const standard =
    form instanceof Cons && form.car instanceof LispSymbol && form.car.home === COMMON_LISP;
  if (!standard || !isSpecialForm(form, env)) return undefined;
  return SCOPING_OPERATORS.get((form.car as LispSymbol).name)?.(form, env);
}

/** Expands the form's macros, and runs `body` on the result with the form's position current. */
function atForm<Result>(form: Value, env: Environment, body: (expansion: Value) => Result): Result {
  const state = compilation;
  const { position: outer, origin } = state;
  if (form instanceof Cons) state.position = state.source?.positions.get(form) ?? outer;
  if (state.position !== outer) state.origin = { file: origin?.file, position: state.position };
  const depth = enterForm(form);
  try {
    const result = body(macroexpand(form, env, isSpecialForm));
    state.position = outer;
    state.origin = origin;
    return result;
  } finally {
    nesting.depth = depth;
  }
}

function evaluateForm(original: Value, env: Environment): Value {
  return atForm(original, env, (form) => {
    if (form instanceof LispSymbol && env.bindsNothing) return single(symbolValue(form));
    if (!(form instanceof Cons || form instanceof LispSymbol)) return single(form);
    if (isFormOf(form, QUOTE)) return single(formArguments(form, 1, 1)[0]);
    const when = isFormOf(form, EVAL_WHEN) ? parseEvalWhen(form) : undefined;
    const scoped = when
      ? { forms: when.situations.execute ? when.forms : [], env }
      : subforms(form, env);
    if (scoped === undefined) {
      const tree = expandUnit(form, env);
      // What the form evaluates as it runs is not nested in it.
      nesting.depth = 0;
      if (canRunDirectly(tree)) return runDirectly(tree);
      return runUnit(compileTree(tree), compilation.source?.file ?? "");
    }
    return scoped.forms.reduce<Value>(
      (_, subform) => evaluateForm(subform, scoped.env),
      single(null),
    );
  });
}

/** Returns the form's values. Parts of the form that the reader has placed keep their positions. */
export function evaluate(form: Value, env: Environment): Value {
  const placed = form instanceof Cons && compilation.source?.positions.has(form);
  if (env === NULL_ENVIRONMENT && !placed && isPlainForm(form)) return evaluatePlainForm(form);
  return withCompilation(compilation.source, false, () => evaluateForm(form, env));
}

export function evaluateSource(form: Value, source: Source | undefined): Value {
  return withCompilation(source, false, () => evaluateForm(form, NULL_ENVIRONMENT));
}

/** Processes a top-level form of a file, and gives `output` each unit that loading must run. */
export function compileSource(form: Value, source: Source, output: (unit: Unit) => void): void {
  const process = (original: Value, env: Environment, alsoNow: boolean): void =>
    atForm(original, env, (expansion) => {
      if (isFormOf(expansion, EVAL_WHEN)) {
        const { situations, forms } = parseEvalWhen(expansion);
        const now = situations.compile || (situations.execute && alsoNow);
        if (situations.load) for (const subform of forms) process(subform, env, now);
        else if (now) evaluate(lisp`(progn @${forms})`, env);
        return;
      }
      const scoped = subforms(expansion, env);
      if (scoped !== undefined) {
        for (const subform of scoped.forms) process(subform, scoped.env, alsoNow);
        return;
      }
      if (alsoNow) evaluate(expansion, env);
      const inert =
        isFormOf(expansion, QUOTE) ||
        !(expansion instanceof Cons || expansion instanceof LispSymbol);
      if (!inert) output(compileUnit(expansion, env));
    });
  withCompilation(source, true, () => process(form, NULL_ENVIRONMENT, false));
}
