/** Where a line of Lisp should begin. */
import { lineStart, type OpenList, openLists, scan } from "./syntax.ts";
import { displayWidth } from "./widths.ts";

/** The operators with a body, by the number of arguments before it. */
const BEFORE_BODY = [
  "progn locally tagbody ignore-errors time with-standard-io-syntax",
  `let let* flet labels macrolet symbol-macrolet lambda when unless case ccase ecase typecase
   ctypecase etypecase block catch dolist dotimes eval-when handler-bind handler-case restart-bind
   restart-case unwind-protect prog prog* prog1 multiple-value-prog1 print-unreadable-object
   pprint-logical-block defvar defparameter defconstant defstruct defpackage`,
  "do do* destructuring-bind multiple-value-bind progv prog2 with-slots with-accessors",
].map((names) => names.split(/\s+/));

const LOCAL_DEFINERS = ["flet", "labels", "macrolet"];

/** The parameters of an operator, if they are known by now. */
export type KnownParameters = (operator: string) => readonly string[] | undefined;

export function operatorOf(text: string, list: OpenList | undefined): string {
  const first = list?.items.at(0);
  return first === undefined ? "" : text.slice(first.start, first.end).toLowerCase();
}

function argumentsBeforeBody(operator: string, known: KnownParameters): number | undefined {
  const name = operator.slice(operator.lastIndexOf(":") + 1);
  const listed = BEFORE_BODY.findIndex((names) => names.includes(name));
  if (listed >= 0) return listed;
  const body = known(operator)?.indexOf("&body") ?? -1;
  if (name.startsWith("def")) return 0;
  if (body >= 0 && name !== "loop") return body;
  return /^(with|do)-/.test(name) ? 1 : undefined;
}

/** For a line that follows `before`. Inside a string or comment it is 0. */
export function indentationAfter(before: string, known: KnownParameters): number {
  const tokens = scan(before);
  const lists = openLists(tokens);
  const list = lists.at(-1);
  if (list === undefined || tokens.at(-1)?.closed === false) return 0;
  const column = (index: number): number =>
    displayWidth(before.slice(lineStart(before, index), index));
  const operator = operatorOf(before, list);
  const [base, { items }] = [column(list.start), list];
  const definer = lists.at(-3);
  if (definer?.items.length === 2 && LOCAL_DEFINERS.includes(operatorOf(before, definer))) {
    return base + 2;
  }
  const isData = /^($|[("':#\d])/.test(operator) || before[list.start - 1] === "'";
  if (isData) return base + 1;
  const special = argumentsBeforeBody(operator, known);
  if (special !== undefined && items.length > special) return base + 2;
  const sameLine = items.length > 1 && lineStart(before, items[1].start) <= list.start;
  if (special !== undefined) return base + 4;
  return sameLine ? column(items[1].start) : base + 1;
}
