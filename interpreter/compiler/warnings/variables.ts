/** Warnings of lexical variables: unused, used though ignored, or named as special ones are. */
import { CORE } from "../../objects/package.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { isLibraryPackage } from "../../runtime/autoload.ts";
import { variableKind } from "../../runtime/variables.ts";
import { compilation } from "../compilation.ts";
import type { Environment } from "../environment.ts";
import type { Variable } from "../tree.ts";
import { placeOfSymbol } from "./places.ts";
import { currentReview, type Note, reviewIn, warnHere } from "./review.ts";

export type Bindings = readonly (readonly [LispSymbol, Variable])[];

/** Whether a program wrote the name, as far as one can tell, and no macro of the library. */
export function isProgramsOwn({ home }: LispSymbol): boolean {
  return home?.name !== undefined && home !== CORE && !isLibraryPackage(home.name);
}

function styleNote(symbol: LispSymbol, role: "use" | "binding", control: string): Note {
  return { severity: "STYLE-WARNING", place: placeOfSymbol(symbol, role), control, args: [symbol] };
}

function isUnknownVariable(name: Value): name is LispSymbol {
  if (!(name instanceof LispSymbol) || !isProgramsOwn(name)) return false;
  return variableKind(name) === undefined && !compilation.source?.conditionalNames?.has(name.name);
}

/** Takes in the IGNORE and IGNORABLE declarations of a body whose environment is `env`. */
export function noteIgnoring(ignored: Set<Value>, ignorable: Set<Value>, env: Environment): void {
  if (ignored.size + ignorable.size === 0) return;
  const review = reviewIn(env);
  if (!review?.thorough) return;
  for (const name of [...ignored, ...ignorable]) {
    const binding = env.find("variable", name);
    if (binding === undefined && !ignorable.has(name) && isUnknownVariable(name))
      review.add(styleNote(name, "use", "~s is declared ignored, but no such variable is bound."));
    if (binding?.kind !== "lexical") continue;
    review.expansion?.excused.add(binding.variable);
    if (!ignorable.has(name)) review.expansion?.ignored.add(binding.variable);
  }
}

export function checkNotIgnored(symbol: LispSymbol, variable: Variable): void {
  const review = currentReview();
  if (!review?.expansion?.ignored.delete(variable) || !isProgramsOwn(symbol)) return;
  review.add(styleNote(symbol, "use", "The variable ~s is declared ignored, but is used."));
}

/** For the variables of one form, once its body has been expanded. */
export function checkBindings(bindings: Bindings, env: Environment): void {
  const review = reviewIn(env);
  const expansion = review?.expansion;
  if (!review?.thorough || expansion === undefined) return;
  for (const [symbol, variable] of bindings) {
    const starred = symbol.name.length > 2 && symbol.name[0] === "*" && symbol.name.endsWith("*");
    if ((variable.references > 0 && !starred) || !isProgramsOwn(symbol)) continue;
    if (starred) {
      const control = "~s is bound lexically, as no DEFVAR has made it special before this form.";
      review.add(styleNote(symbol, "binding", control));
    }
    // Of a name that one form binds twice, a declaration reaches only the last binding.
    const [, last] = bindings.findLast(([other]) => other === symbol) ?? [symbol, variable];
    if (variable.references > 0 || expansion.excused.has(last)) continue;
    // It is there for the sake of another Lisp's branch.
    if (compilation.source?.conditionalNames?.has(symbol.name)) continue;
    const marker = symbol.name.startsWith("&");
    const control = variable.assigned
      ? "The variable ~s is assigned, but never read."
      : `The variable ~s is never used.${marker ? " It is not a lambda-list keyword." : ""}`;
    // A form that could not be expanded may have been the one that used it.
    review.add(styleNote(symbol, "binding", control), () => !expansion.failed);
  }
}

/** For the names that one LET, FLET or LABELS binds. */
export function checkDistinct(operator: Value, names: LispSymbol[], env: Environment): void {
  if (names.length < 2 || new Set(names).size === names.length) return;
  const twice = names.find((name, index) => names.indexOf(name) < index && isProgramsOwn(name));
  if (twice !== undefined) warnHere(env, "WARNING", "~s binds ~s twice.", operator, twice);
}
