/** Warnings of names that are undefined, or defined twice. */
import { Cons, isList, properLength } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { emptyFunctionCell, emptySetfCell, LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { moduleDefining } from "../../runtime/autoload.ts";
import { listToArray } from "../../runtime/checks.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import {
  type FunctionName,
  functionNameToLisp,
  parseFunctionName,
  primitiveOf,
} from "../../runtime/functions.ts";
import { isSbclFunction, isSbclVariable } from "../../runtime/sbcl-user.ts";
import { namesClass } from "../../types/classes.ts";
import { isKernelTypeName } from "../../types/parsing.ts";
import { compilation } from "../compilation.ts";
import type { Environment } from "../environment.ts";
import { currentPlace, placeOfSymbol } from "./places.ts";
import { currentReview, type Note, type Review, reviewIn } from "./review.ts";
import { type CompilationUnit, type FunctionDefinition, openUnit } from "./unit.ts";

/** The directives that add what the spelling of the name just printed gives away. */
const ADVICE = "~:*~/cleat-core::write-spelling-advice/";

export function unitOf(review: Review): CompilationUnit {
  return openUnit() ?? review.unit;
}

/** The review, unless the form runs at once and so will report its own error. */
export function reviewBeforeRunning(env: Environment): Review | undefined {
  const runsAtOnce = env.depth === 0 && !compilation.toFile && env.bindsNothing;
  return runsAtOnce ? undefined : reviewIn(env);
}

/** Each undefined name is mentioned once in a file. */
function isNews(unit: CompilationUnit, kind: string, symbol: LispSymbol): boolean {
  return unit.isNews(`${kind} ${compilation.source?.file}`, symbol);
}

export function noteUndefinedVariable(
  symbol: LispSymbol,
  env: Environment,
  assigned: boolean,
): void {
  if (!assigned && isSbclVariable(symbol)) return;
  const review = assigned ? reviewIn(env) : reviewBeforeRunning(env);
  if (review === undefined || !isNews(unitOf(review), "variable", symbol)) return;
  const control = assigned
    ? "The variable ~s is undefined. DEFVAR or LET would define it."
    : `The variable ~s is undefined.${ADVICE}`;
  const place = placeOfSymbol(symbol, "use");
  const note: Note = { severity: "WARNING", place, control, args: [symbol] };
  const unit = openUnit();
  if (unit === undefined) review.add(note);
  else unit.defer(() => note);
}

function isDefinedFunction(name: FunctionName, unit: CompilationUnit): boolean {
  const { symbol, setf } = name;
  return (
    (setf ? symbol.setfFn !== emptySetfCell : symbol.fn !== emptyFunctionCell) ||
    primitiveOf(symbol, setf) !== undefined ||
    unit.definitionOf(name) !== undefined ||
    isSbclFunction(symbol, setf) ||
    moduleDefining(symbol, setf ? "SETF-FUNCTION" : "FUNCTION") !== undefined
  );
}

export function noteFunctionUse(name: FunctionName, env: Environment): void {
  const review = reviewBeforeRunning(env);
  if (!review?.thorough) return;
  const unit = unitOf(review);
  const { symbol, setf } = name;
  if (isDefinedFunction(name, unit) || !isNews(unit, setf ? "setf" : "function", symbol)) return;
  const place = currentPlace();
  unit.defer(() => {
    if (isDefinedFunction(name, unit)) return undefined;
    const control =
      !setf && definitionOf(symbol, "MACRO") !== null
        ? "~s is a macro, but is used here as a function. A macro must be defined before its use."
        : `The function ~s is undefined.${ADVICE}`;
    return { severity: "STYLE-WARNING", place, control, args: [functionNameToLisp(symbol, setf)] };
  });
}

function isDefinedType(name: LispSymbol, unit: CompilationUnit): boolean {
  return (
    unit.types.has(name) ||
    namesClass(name) ||
    isKernelTypeName(name) ||
    definitionOf(name, "TYPE-EXPANDER") !== null
  );
}

export function noteTypeUse(
  name: LispSymbol,
  env: Environment,
  control = "The type ~s is undefined.",
): void {
  const review = reviewBeforeRunning(env);
  if (!review?.thorough) return;
  const unit = unitOf(review);
  if (isDefinedType(name, unit) || !isNews(unit, "type", name)) return;
  const note: Note = {
    severity: "STYLE-WARNING",
    place: placeOfSymbol(name, "use"),
    control,
    args: [name],
  };
  unit.defer(() => (isDefinedType(name, unit) ? undefined : note));
}

function currentUnit(): CompilationUnit | undefined {
  return openUnit() ?? currentReview()?.unit;
}

/** Without a definition, it only says that there will be one. */
export function announceFunction(name: FunctionName, definition?: FunctionDefinition): void {
  const unit = currentUnit();
  if (definition ?? unit?.definitionOf(name) === undefined) unit?.define(name, definition ?? {});
}

/** For DEFUN and DEFMACRO. A file may define a name only once at top level. */
export function checkSingleDefinition({ symbol, setf }: FunctionName): void {
  const review = currentReview();
  if (review === undefined || review.expansion !== undefined || !compilation.toFile) return;
  const definitions = review.definitions[Number(setf)];
  const [first, place] = [definitions.get(symbol), currentPlace()];
  definitions.set(symbol, first ?? place);
  if (first === undefined || first.position === place?.position) return;
  const control = "~s is defined twice in this file. The first definition is on line ~d.";
  const args = [functionNameToLisp(symbol, setf), first.position.line];
  review.add({ severity: "WARNING", place, control, args });
}

const CLASS_DEFINERS = new Set<Value>(["defclass", "define-condition"].map(lispSymbol));
const GENERIC_DEFINERS = new Set<Value>(["defgeneric", "defmethod"].map(lispSymbol));

/** Hears of each macro form, for the definitions that take effect only when they are loaded. */
export function noteMacroForm({ car: operator, cdr: parts }: Cons): void {
  if (!(parts instanceof Cons)) return;
  if (GENERIC_DEFINERS.has(operator) && properLength(parts) !== undefined) {
    const name = parseFunctionName(parts.car);
    // A method's qualifiers come before its lambda list.
    const lambdaList = listToArray(parts.cdr).find(isList);
    if (name) announceFunction(name, { lambdaList, generic: true });
  } else if (CLASS_DEFINERS.has(operator) && parts.car instanceof LispSymbol) {
    currentUnit()?.types.add(parts.car);
  }
}
