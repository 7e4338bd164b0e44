/** Backquote (section 2.4.6): reading it, and turning a template into the calls that build it. */
import {
  isComma,
  isSplice,
  QUASIQUOTE,
  UNQUOTE,
  UNQUOTE_DOT,
  UNQUOTE_SPLICING,
} from "../objects/backquote.ts";
import { BuiltInObject } from "../objects/built-in.ts";
import { arrayToList, Cons, list } from "../objects/cons.ts";
import { isKeyword, lispSymbol } from "../objects/package.ts";
import { END_OF_FILE, type Stream } from "../objects/stream.ts";
import { LispSymbol, T } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { listToArray } from "../runtime/checks.ts";
import { programError } from "../runtime/errors.ts";
import { defineFunction } from "../runtime/primitives.ts";
import { reading, withBackquoteDepth } from "./context.ts";
import { readerError } from "./errors.ts";
import { readObject } from "./read.ts";
import { isSuppressed } from "./variables.ts";

const QUOTE = lispSymbol("quote");
const LIST = lispSymbol("list");
const LIST_STAR = lispSymbol("list*");
const APPEND = lispSymbol("append");
const DISTRIBUTE_COMMA = lispSymbol("distribute-comma");

export const MISPLACED_SPLICE = ",@ may stand only for elements of a list.";

/** Objects that hold no comma and may be circular. */
type Opaque = ReadonlySet<Value> | undefined;

/** Whether an outer backquote may put any number of forms in the place of this one. */
function mayBeSeveral(form: Value): boolean {
  return isSplice(form) || (isComma(form) && !hasOneForm(form));
}

function hasOneForm({ cdr: forms }: Cons): boolean {
  return forms instanceof Cons && forms.cdr === null && !mayBeSeveral(forms.car);
}

function quoted(object: Value): Value {
  // A built-in object may be the placeholder of a label, which will become a list.
  const evaluates = [Cons, LispSymbol, BuiltInObject].some((kind) => object instanceof kind);
  return evaluates && object !== T && !isKeyword(object) ? list(QUOTE, object) : object;
}

/**
 * The form that builds the template, or `undefined` where it is constant. `depth` counts the inner
 * backquotes that enclose it, less their commas. Those stay in the result as they were written.
 */
function expand(template: Value, depth: number, opaque: Opaque): Value | undefined {
  if (opaque?.has(template)) return undefined;
  if (depth === 0 && isComma(template)) {
    if (template.car !== UNQUOTE) programError(MISPLACED_SPLICE);
    return hasOneForm(template) ? listToArray(template.cdr)[0] : new Cons(APPEND, template.cdr);
  }
  if (template instanceof Cons) return expandList(template, depth, opaque);
  if (!Array.isArray(template)) return undefined;
  const elements = expand(arrayToList(template), depth, opaque);
  if (elements === undefined) return undefined;
  return list(lispSymbol("coerce"), elements, list(QUOTE, lispSymbol("simple-vector")));
}

/** What an element of a list contributes. A constant one has no forms. */
interface Element {
  readonly cell: Cons;
  readonly splices: boolean;
  readonly forms: readonly Value[] | undefined;
}

function expandElement(cell: Cons, depth: number, opaque: Opaque): Element {
  const { car } = cell;
  if (depth === 0 && isComma(car)) {
    return { cell, splices: car.car !== UNQUOTE, forms: listToArray(car.cdr) };
  }
  // An inner comma whose form is an outer `,@` goes before each of the spliced forms.
  const operands =
    isComma(car) && !hasOneForm(car) ? expand(car.cdr, depth - 1, opaque) : undefined;
  if (isComma(car) && operands !== undefined) {
    return { cell, splices: true, forms: [list(DISTRIBUTE_COMMA, quoted(car.car), operands)] };
  }
  const form = expand(car, depth, opaque);
  return { cell, splices: false, forms: form === undefined ? undefined : [form] };
}

function expandList(template: Cons, outerDepth: number, opaque: Opaque): Value | undefined {
  const elements: Element[] = [];
  let depth = outerDepth;
  let tail: Value = template;
  for (; tail instanceof Cons && !opaque?.has(tail); tail = tail.cdr) {
    if (depth === 0 && isComma(tail)) break;
    elements.push(expandElement(tail, depth, opaque));
    if (tail.car === QUASIQUOTE) depth++;
    else if (isComma(tail)) depth--;
  }

  let end = elements.length;
  let result = expand(tail, depth, opaque);
  if (result === undefined) {
    // The constant end of the template is shared.
    while (end > 0 && elements[end - 1].forms === undefined) tail = elements[--end].cell;
    if (end === 0) return undefined;
    if (tail !== null) result = quoted(tail);
  }

  // Each run of spliced or of single elements makes one call, from right to left.
  while (end > 0) {
    const { splices } = elements[end - 1];
    const operator = splices ? APPEND : result === undefined ? LIST : LIST_STAR;
    let operands: Cons | null = result === undefined ? null : new Cons(result, null);
    do {
      const { cell, forms = [quoted(cell.car)] } = elements[--end];
      for (let at = forms.length - 1; at >= 0; at--) operands = new Cons(forms[at], operands);
    } while (end > 0 && elements[end - 1].splices === splices);
    const only: Cons | null = splices && operands?.cdr === null ? operands : null;
    result = only !== null && !mayBeSeveral(only.car) ? only.car : new Cons(operator, operands);
  }
  return result;
}

defineFunction("distribute-comma", "marker forms", (marker: Value, forms: Value) =>
  arrayToList(listToArray(forms).map((form) => list(marker, form))),
);

/** The calls that build the template. */
export function expandBackquote(template: Value, opaque?: Opaque): Value {
  const form = expand(template, 0, opaque);
  return form === undefined ? quoted(template) : form;
}

export function readBackquote(stream: Stream): Value {
  const { context } = reading;
  const opaqueCount = context.opaque?.size;
  const template = withBackquoteDepth(context.backquoteDepth + 1, () => readObject(stream));
  if (isSplice(template)) readerError(stream, 1, MISPLACED_SPLICE);
  // Only the reader knows which parts may be circular, so a template with any is expanded now.
  const mayBeCircular = context.labels !== undefined || context.opaque?.size !== opaqueCount;
  return mayBeCircular ? expandBackquote(template, context.opaque) : list(QUASIQUOTE, template);
}

export function readComma(stream: Stream): Value {
  const { context } = reading;
  if (context.backquoteDepth <= 0 && !isSuppressed()) {
    const message =
      "A comma may stand only in a backquoted list or vector. Spaces separate elements.";
    readerError(stream, 1, message);
  }
  const code = stream.readChar();
  const marker = code === 0x40 ? UNQUOTE_SPLICING : code === 0x2e ? UNQUOTE_DOT : UNQUOTE;
  if (marker === UNQUOTE && code !== END_OF_FILE) stream.unreadChar(code);
  const place = stream === context.stream ? stream.sourcePosition() : undefined;
  const form = withBackquoteDepth(context.backquoteDepth - 1, () => readObject(stream));
  context.commaCount++;
  const cell = new Cons(form, null);
  if (place && form instanceof LispSymbol) context.positions?.set(cell, place);
  return isSuppressed() ? null : new Cons(marker, cell);
}
