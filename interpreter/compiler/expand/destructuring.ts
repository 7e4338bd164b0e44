/** Destructuring, for DESTRUCTURING-BIND and every macro's expander: a LET* over checked lists. */
import { arrayToList, Cons, isList, type List, list as makeList } from "../../objects/cons.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { checkKeywordArguments } from "../../runtime/arguments.ts";
import { listToArray } from "../../runtime/checks.ts";
import { programError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { type LambdaList, type Parameter, parseLambdaList } from "./lambda-list.ts";
import { syntaxList } from "./syntax.ts";

export class Destructurer {
  /** The bindings of the LET*. */
  readonly bindings: Value[] = [];
  private readonly operator: Value;
  private readonly defaultInitial: Value;

  /** `operator` is named in errors. `defaultInitial` is the form for an optional without one. */
  constructor(operator: Value, defaultInitial: Value) {
    this.operator = operator;
    this.defaultInitial = defaultInitial;
  }

  private temporary(form: Value): LispSymbol {
    const symbol = new LispSymbol("PART");
    this.bindings.push(makeList(symbol, form));
    return symbol;
  }

  /** Binds a variable, or the variables of a nested lambda list. */
  bindTarget(target: Value, form: Value): void {
    if (target instanceof LispSymbol) this.bindings.push(makeList(target, form));
    else this.bindPattern(target, form);
  }

  bindPattern(source: Value, form: Value): void {
    const pattern = parseLambdaList(source, "destructuring");
    const whole = this.temporary(form);
    if (pattern.whole !== undefined) this.bindTarget(pattern.whole, whole);
    this.bindParts(pattern, source, whole);
  }

  /** Binds everything but `&whole` and `&environment`. */
  bindParts(pattern: LambdaList, source: Value, form: Value): void {
    const { required, optional, rest, keys } = pattern;
    const most = required.length + optional.length;
    const open = rest !== undefined || keys !== undefined ? T : null;
    const origin = new Cons(this.operator, source);
    let tail = this.temporary(
      lisp`(check-list-shape ${form} ${required.length} ${most} ${open} '${origin})`,
    );
    for (const target of required) {
      this.bindTarget(target, lisp`(car ${tail})`);
      tail = this.temporary(lisp`(cdr ${tail})`);
    }
    for (const parameter of optional) {
      this.bindDefaulted(parameter, tail);
      tail = this.temporary(lisp`(cdr ${tail})`);
    }
    if (rest !== undefined) this.bindTarget(rest, tail);
    if (keys !== undefined) {
      const names = arrayToList(keys.map(({ keyword }) => keyword));
      const lenient = pattern.allowOtherKeys ? T : null;
      this.temporary(lisp`(check-keyword-list ${tail} '${names} ${lenient} '${this.operator})`);
      for (const key of keys) {
        this.bindDefaulted(key, this.temporary(lisp`(keyword-tail ${tail} '${key.keyword})`));
      }
    }
    for (const { target, initial = null } of pattern.aux) this.bindTarget(target, initial);
  }

  /** `cell` is a list that starts with the argument, or NIL without one. */
  private bindDefaulted({ target, initial, supplied }: Parameter, cell: LispSymbol): void {
    const fallback = initial === undefined ? this.defaultInitial : initial;
    this.bindTarget(target, lisp`(if ${cell} (car ${cell}) ${fallback})`);
    if (supplied) this.bindTarget(supplied, lisp`(if ${cell} t nil)`);
  }
}

/** `open` allows more than `most` elements. `origin` is the operator consed onto its lambda list. */
function checkListShape(
  value: Value,
  least: number,
  most: number,
  open: Value,
  origin: Cons,
): Value {
  let count = 0;
  let rest = value;
  for (; rest instanceof Cons && count !== most; rest = rest.cdr) count++;
  if (rest === null ? count >= least : count === most && open !== null) return value;
  let fault = rest === value ? "it is not a list" : "it is dotted";
  if (isList(rest)) fault = `it has too ${rest === null ? "few" : "many"} elements`;
  // The parameters' packages would only distract.
  const message = "~s cannot match ~:s to the lambda list ~:a: ~a.";
  return programError(message, origin.car, value, origin.cdr, fault);
}

function includes(items: Value, item: Value): boolean {
  let rest = items;
  while (rest instanceof Cons && rest.car !== item) rest = rest.cdr;
  return rest !== null;
}

/** Past this many pairs, a list goes to the full check, which also notices a circle. */
const MOST_QUICK_PAIRS = 64;

function checkKeywordList(plist: Value, keys: List, allowOtherKeys: Value, operator: Value): Value {
  let rest = plist;
  for (let pairs = 0; pairs < MOST_QUICK_PAIRS; pairs++) {
    if (rest === null) return null;
    if (!(rest instanceof Cons && rest.cdr instanceof Cons && includes(keys, rest.car))) break;
    rest = rest.cdr.cdr;
  }
  const args = syntaxList(plist, "a list of keyword arguments");
  checkKeywordArguments(operator, args, listToArray(keys), allowOtherKeys !== null);
  return null;
}

defineFunction("check-list-shape", "list least most open origin", checkListShape);
defineFunction("check-keyword-list", "list keys allow-other-keys operator", checkKeywordList);

defineFunction("keyword-tail", "list key", (plist: Value, key: Value): Value => {
  for (let rest = plist; rest instanceof Cons && rest.cdr instanceof Cons; rest = rest.cdr.cdr) {
    if (rest.car === key) return rest.cdr;
  }
  return null;
});
