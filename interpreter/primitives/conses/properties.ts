/** Property lists. */
import { Cons } from "../../objects/cons.ts";
import { T } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkList } from "../../runtime/checks.ts";
import { errorOfType } from "../../runtime/errors.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues, values } from "../../runtime/values.ts";
import { memberIdentical } from "./searching.ts";
import { checkEnd } from "./walking.ts";

/** The cons that holds the value of the indicator in `indicatorCell`. */
function valueCell(indicatorCell: Cons, plist: Value): Cons {
  const cell = indicatorCell.cdr;
  if (cell instanceof Cons) return cell;
  const initargs = { datum: cell, "expected-type": lisp`cons` };
  return errorOfType("type-error", initargs, "The property list ~s is malformed.", plist);
}

/** The cons that holds the indicator's value, or NIL. */
function findProperty(plist: Value, indicator: Value): Cons | null {
  let rest = plist;
  while (rest instanceof Cons) {
    const cell = valueCell(rest, plist);
    if (rest.car === indicator) return cell;
    rest = cell.cdr;
    pollInterrupts();
  }
  return checkEnd(rest);
}

defineFunction(
  "getf",
  "plist indicator &optional default",
  (plist: Value, indicator: Value, fallback: Optional) => {
    const cell = findProperty(plist, indicator);
    return cell === null ? (fallback ?? null) : cell.car;
  },
);

defineFunction(
  "put-property",
  "plist indicator value",
  (plist: Value, indicator: Value, value: Value) => {
    const cell = findProperty(plist, indicator);
    if (cell === null) return new Cons(indicator, new Cons(value, plist));
    cell.car = value;
    return plist;
  },
  { returns: "cons" },
);

defineValuesFunction("remove-property", "plist indicator", (plist: Value, indicator: Value) => {
  let previous: Cons | undefined;
  let rest = plist;
  while (rest instanceof Cons) {
    const cell = valueCell(rest, plist);
    if (rest.car === indicator) {
      if (previous === undefined) return twoValues(cell.cdr, T);
      previous.cdr = cell.cdr;
      return twoValues(plist, T);
    }
    previous = cell;
    rest = cell.cdr;
    pollInterrupts();
  }
  return twoValues(plist, checkEnd(rest));
});

defineValuesFunction("get-properties", "plist indicators", (plist: Value, indicators: Value) => {
  checkList(indicators);
  let rest = plist;
  while (rest instanceof Cons) {
    const cell = valueCell(rest, plist);
    if (memberIdentical(rest.car, indicators) !== null) return values(rest.car, cell.car, rest);
    rest = cell.cdr;
    pollInterrupts();
  }
  return values(checkEnd(rest), null, null);
});
