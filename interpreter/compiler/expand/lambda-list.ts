/** The parser of every kind of lambda list. Macros in Lisp reach it as PARSE-LAMBDA-LIST. */
import { Cons, properLength } from "../../objects/cons.ts";
import { COMMON_LISP, keyword } from "../../objects/package.ts";
import { isSymbol, LispSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { programError } from "../../runtime/errors.ts";
import { variableKind } from "../../runtime/variables.ts";

/** `target` is a variable or, where destructuring is allowed, a nested lambda list. */
export interface Parameter {
  readonly target: Value;
  /** `undefined` where none is written. */
  readonly initial: Value | undefined;
  readonly supplied: LispSymbol | undefined;
}

export interface LambdaList {
  whole: Value | undefined;
  environment: LispSymbol | undefined;
  readonly required: Value[];
  /** For each required parameter of a specialized lambda list. */
  readonly specializers: Value[];
  readonly optional: Parameter[];
  rest: Value | undefined;
  keys: (Parameter & { readonly keyword: Value })[] | undefined;
  allowOtherKeys: boolean;
  readonly aux: Parameter[];
}

/**
 * Section 3.4. In a "specialized" list a required parameter may be `(variable specializer)`, and a
 * "generic" one has no defaults. "Modify" is for DEFINE-MODIFY-MACRO, and "combination" for the
 * :ARGUMENTS of DEFINE-METHOD-COMBINATION.
 */
const KEYWORDS_ALLOWED = {
  ordinary: "&OPTIONAL &REST &KEY &ALLOW-OTHER-KEYS &AUX",
  specialized: "&OPTIONAL &REST &KEY &ALLOW-OTHER-KEYS &AUX",
  generic: "&OPTIONAL &REST &KEY &ALLOW-OTHER-KEYS",
  modify: "&OPTIONAL &REST",
  combination: "&WHOLE &OPTIONAL &REST &KEY &ALLOW-OTHER-KEYS &AUX",
  destructuring: "&WHOLE &OPTIONAL &REST &BODY &KEY &ALLOW-OTHER-KEYS &AUX",
  macro: "&WHOLE &ENVIRONMENT &OPTIONAL &REST &BODY &KEY &ALLOW-OTHER-KEYS &AUX",
};

export type LambdaListKind = keyof typeof KEYWORDS_ALLOWED;

export function isLambdaListKind(name: string): name is LambdaListKind {
  return Object.hasOwn(KEYWORDS_ALLOWED, name);
}

/** Where each keyword may stand: after those of a lower rank only. */
const RANKS: Record<string, number | undefined> = {
  "&WHOLE": 0,
  "&ENVIRONMENT": 0,
  "&OPTIONAL": 1,
  "&REST": 2,
  "&BODY": 2,
  "&KEY": 3,
  "&ALLOW-OTHER-KEYS": 4,
  "&AUX": 5,
};

export const LAMBDA_LIST_KEYWORDS = Object.keys(RANKS);

function keywordName(item: Value): string | undefined {
  const standard = item instanceof LispSymbol && item.home === COMMON_LISP;
  return standard && RANKS[item.name] !== undefined ? item.name : undefined;
}

export function parseLambdaList(source: Value, kind: LambdaListKind): LambdaList {
  return new Parser(source, kind, programError).parse();
}

const INVALID = new Error("A faulty lambda list");

export function parseLambdaListIfValid(
  source: Value,
  kind: LambdaListKind,
): LambdaList | undefined {
  const refuse = (): never => {
    throw INVALID;
  };
  try {
    return new Parser(source, kind, refuse).parse();
  } catch (thrown) {
    if (thrown === INVALID) return undefined;
    throw thrown;
  }
}

class Parser {
  private readonly source: Value;
  private readonly kind: LambdaListKind;
  private readonly nests: boolean;
  private readonly refuse: (control: string, ...args: Value[]) => never;
  private remaining: Value;
  private section = "";
  private readonly seen = new Set<Value>();
  private readonly result: LambdaList = {
    whole: undefined,
    environment: undefined,
    required: [],
    specializers: [],
    optional: [],
    rest: undefined,
    keys: undefined,
    allowOtherKeys: false,
    aux: [],
  };

  constructor(source: Value, kind: LambdaListKind, refuse: Parser["refuse"]) {
    this.source = this.remaining = source;
    this.kind = kind;
    this.nests = kind === "macro" || kind === "destructuring";
    this.refuse = refuse;
  }

  parse(): LambdaList {
    const cells = new Set<Cons>();
    for (let cell = this.remaining; cell instanceof Cons; cell = this.remaining) {
      if (cells.has(cell)) this.refuse("A lambda list is circular.");
      cells.add(cell);
      this.remaining = cell.cdr;
      const name = keywordName(cell.car);
      if (name === undefined) this.addParameter(cell.car);
      else this.addKeyword(name, cell);
    }
    if (this.remaining !== null) {
      if (!this.nests && this.remaining === this.source) {
        this.refuse("~s is not a lambda list. Parameters stand in parentheses.", this.source);
      }
      if (!this.nests || (RANKS[this.section] ?? 0) > 1) this.fail(this.remaining);
      this.result.rest = this.variable(this.remaining);
    }
    return this.result;
  }

  private fail(item: Value): never {
    return this.refuse("~s is out of place in the lambda list ~:s.", item, this.source);
  }

  /** The one item that follows `&rest` and its kin. */
  private operand(marker: Value): Value {
    const cell = this.remaining;
    if (!(cell instanceof Cons) || keywordName(cell.car) !== undefined) return this.fail(marker);
    this.remaining = cell.cdr;
    return cell.car;
  }

  private target(item: Value): Value {
    if (this.nests && (item === null || item instanceof Cons)) return item;
    if (!this.nests && this.seen.has(item)) {
      this.refuse("The variable ~s occurs twice in the lambda list ~s.", item, this.source);
    }
    this.seen.add(item);
    return this.variable(item);
  }

  private variable(item: Value): LispSymbol {
    if (item instanceof LispSymbol && variableKind(item) !== "constant") return item;
    const message = isSymbol(item)
      ? "~s is a constant, so it cannot be a variable of the lambda list ~s."
      : "~s is not a symbol, so it cannot be a variable of the lambda list ~s.";
    return this.refuse(message, item, this.source);
  }

  private addRequired(item: Value): void {
    const specialized = this.kind === "specialized";
    const [target, specializer = T] =
      specialized && item instanceof Cons ? this.parts(item, 2) : [item];
    this.result.required.push(this.target(target));
    if (specialized) this.result.specializers.push(specializer);
  }

  private addKeyword(name: string, cell: Cons): void {
    const { result } = this;
    const marker = cell.car;
    if (!KEYWORDS_ALLOWED[this.kind].includes(name)) {
      this.refuse("~s is not allowed in this kind of lambda list: ~s", marker, this.source);
    }
    if (name === "&WHOLE") {
      if (cell !== this.source) this.fail(marker);
      result.whole = this.target(this.operand(marker));
    } else if (name === "&ENVIRONMENT") {
      if (result.environment !== undefined) this.fail(marker);
      result.environment = this.variable(this.operand(marker));
    } else {
      if ((RANKS[name] ?? 0) <= (RANKS[this.section] ?? 0)) this.fail(marker);
      if (name === "&ALLOW-OTHER-KEYS" && this.section !== "&KEY") this.fail(marker);
      this.section = name;
      if (RANKS[name] === 2) result.rest = this.target(this.operand(marker));
      else if (name === "&KEY") result.keys = [];
      else if (name === "&ALLOW-OTHER-KEYS") result.allowOtherKeys = true;
    }
  }

  private addParameter(item: Value): void {
    const { result, section } = this;
    if (section === "") return this.addRequired(item);
    const parts = item instanceof Cons ? this.parts(item, section === "&AUX" ? 2 : 3) : [item];
    if (this.kind === "generic" && parts.length > 1) {
      this.refuse("~s has a default, which only a method's parameters can have.", item);
    }
    const [first, initial] = parts;
    const supplied = parts.length > 2 ? this.variable(this.target(parts[2])) : undefined;
    if (section === "&OPTIONAL") {
      result.optional.push({ target: this.target(first), initial, supplied });
    } else if (section === "&AUX") {
      result.aux.push({ target: this.variable(first), initial, supplied });
    } else if (section === "&KEY") {
      const pair = first instanceof Cons ? this.parts(first, 2) : undefined;
      const [name, target] = pair ?? [keyword(this.variable(first).name), first];
      if (!isSymbol(name) || target === undefined) this.fail(item);
      result.keys?.push({ keyword: name, target: this.target(target), initial, supplied });
    } else this.fail(item);
  }

  private parts(item: Cons, most: number): Value[] {
    return (properLength(item) ?? Infinity) > most ? this.fail(item) : listToArray(item);
  }
}
