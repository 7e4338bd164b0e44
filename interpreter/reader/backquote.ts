/**
 * Backquote (section 2.4.6). A template becomes calls of LIST, LIST*, APPEND and COERCE as soon as
 * it has been read, so the innermost of several backquotes expands first.
 */
import { BuiltInObject } from "../objects/built-in.ts";
import { arrayToList, Cons, list } from "../objects/cons.ts";
import { isKeyword, lispSymbol } from "../objects/package.ts";
import { END_OF_FILE, type Stream } from "../objects/stream.ts";
import { LispSymbol, T } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { reading, withBackquoteDepth } from "./context.ts";
import { readerError } from "./errors.ts";
import { readObject } from "./read.ts";
import { isSuppressed } from "./variables.ts";

const QUOTE = lispSymbol("quote");
const LIST = lispSymbol("list");
const LIST_STAR = lispSymbol("list*");
const APPEND = lispSymbol("append");

/** A comma and its form, until the backquote that it belongs to has been read. */
export class Comma extends BuiltInObject {
  form: Value;
  readonly splices: boolean;

  constructor(form: Value, splices: boolean) {
    super();
    this.form = form;
    this.splices = splices;
  }

  get className(): string {
    return "T";
  }
}

/** Whether an outer backquote may put any number of forms in the place of this one. */
function mayBeSeveral(form: Value): boolean {
  return form instanceof Comma && (form.splices || mayBeSeveral(form.form));
}

function quoted(object: Value): Value {
  // A built-in object may be the placeholder of a label, which will become a list.
  const evaluates = [Cons, LispSymbol, BuiltInObject].some((kind) => object instanceof kind);
  return evaluates && object !== T && !isKeyword(object) ? list(QUOTE, object) : object;
}

/** The form that builds the template, or `undefined` for a template without commas. */
function expand(stream: Stream, template: Value): Value | undefined {
  if (template instanceof Comma) {
    if (template.splices) readerError(stream, 1, ",@ may stand only for elements of a list.");
    return template.form;
  }
  if (reading.context.opaque?.has(template)) return undefined;
  if (template instanceof Cons) return expandList(stream, template);
  if (!Array.isArray(template)) return undefined;
  const elements = expand(stream, arrayToList(template));
  if (elements === undefined) return undefined;
  return list(lispSymbol("coerce"), elements, list(QUOTE, lispSymbol("simple-vector")));
}

function expandList(stream: Stream, template: Cons): Value | undefined {
  const { opaque } = reading.context;
  const cells: Cons[] = [];
  let tail: Value = template;
  for (; tail instanceof Cons && !opaque?.has(tail); tail = tail.cdr) cells.push(tail);
  const splices = cells.map(({ car }) => car instanceof Comma && car.splices);
  const forms = cells.map(({ car }) => (car instanceof Comma ? car.form : expand(stream, car)));

  let end = cells.length;
  let result = expand(stream, tail);
  if (result === undefined) {
    // The constant end of the template is shared.
    while (end > 0 && forms[end - 1] === undefined) tail = cells[--end];
    if (end === 0) return undefined;
    if (tail !== null) result = quoted(tail);
  } else if (mayBeSeveral(result)) result = list(APPEND, result);

  // Each run of spliced or of single elements makes one call, from right to left.
  while (end > 0) {
    const splicing = splices[end - 1];
    const operator = splicing ? APPEND : result === undefined ? LIST : LIST_STAR;
    let operands: Cons | null = result === undefined ? null : new Cons(result, null);
    do {
      const form = forms[--end];
      operands = new Cons(form === undefined ? quoted(cells[end].car) : form, operands);
    } while (end > 0 && splices[end - 1] === splicing);
    const alone: boolean = splicing && operands.cdr === null && !mayBeSeveral(operands.car);
    result = alone ? operands.car : new Cons(operator, operands);
  }
  return result;
}

export function readBackquote(stream: Stream): Value {
  const template = withBackquoteDepth(reading.context.backquoteDepth + 1, () => readObject(stream));
  const form = expand(stream, template);
  return form === undefined ? quoted(template) : form;
}

export function readComma(stream: Stream): Value {
  const { context } = reading;
  if (context.backquoteDepth <= 0 && !isSuppressed()) {
    readerError(stream, 1, "A comma may stand only in a backquoted list or vector.");
  }
  const code = stream.readChar();
  const splices = code === 0x40 || code === 0x2e;
  if (!splices && code !== END_OF_FILE) stream.unreadChar(code);
  const form = withBackquoteDepth(context.backquoteDepth - 1, () => readObject(stream));
  context.commaCount++;
  return isSuppressed() ? null : new Comma(form, splices);
}
