/** Parses ordinary, macro and destructuring lambda lists. */
import { Cons, properLength } from "../../objects/cons.ts";
import { COMMON_LISP, keyword } from "../../objects/package.ts";
import { isSymbol, LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { programError } from "../../runtime/errors.ts";
import { variableName } from "./syntax.ts";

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
  readonly optional: Parameter[];
  rest: Value | undefined;
  keys: (Parameter & { readonly keyword: Value })[] | undefined;
  allowOtherKeys: boolean;
  readonly aux: Parameter[];
}

export type LambdaListKind = "ordinary" | "macro" | "destructuring";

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
  return new Parser(source, kind).parse();
}

class Parser {
  private readonly source: Value;
  private readonly kind: LambdaListKind;
  private remaining: Value;
  private section = "";
  private readonly seen = new Set<Value>();
  private readonly result: LambdaList = {
    whole: undefined,
    environment: undefined,
    required: [],
    optional: [],
    rest: undefined,
    keys: undefined,
    allowOtherKeys: false,
    aux: [],
  };

  constructor(source: Value, kind: LambdaListKind) {
    this.source = this.remaining = source;
    this.kind = kind;
  }

  parse(): LambdaList {
    const cells = new Set<Cons>();
    for (let cell = this.remaining; cell instanceof Cons; cell = this.remaining) {
      if (cells.has(cell)) programError("A lambda list is circular.");
      cells.add(cell);
      this.remaining = cell.cdr;
      const name = keywordName(cell.car);
      if (name === undefined) this.addParameter(cell.car);
      else this.addKeyword(name, cell);
    }
    if (this.remaining !== null) {
      if (this.kind === "ordinary" || (RANKS[this.section] ?? 0) > 1) this.fail(this.remaining);
      this.result.rest = variableName(this.remaining);
    }
    return this.result;
  }

  private fail(item: Value): never {
    return programError("~s is out of place in the lambda list ~:s.", item, this.source);
  }

  /** The one item that follows `&rest` and its kin. */
  private operand(marker: Value): Value {
    const cell = this.remaining;
    if (!(cell instanceof Cons) || keywordName(cell.car) !== undefined) return this.fail(marker);
    this.remaining = cell.cdr;
    return cell.car;
  }

  private target(item: Value): Value {
    if (this.kind !== "ordinary" && (item === null || item instanceof Cons)) return item;
    if (this.kind === "ordinary" && this.section !== "&AUX" && this.seen.has(item)) {
      programError("The variable ~s occurs twice in the lambda list ~s.", item, this.source);
    }
    this.seen.add(item);
    return variableName(item);
  }

  private addKeyword(name: string, cell: Cons): void {
    const { result } = this;
    const marker = cell.car;
    if (this.kind === "ordinary" && (RANKS[name] === 0 || name === "&BODY")) this.fail(marker);
    if (name === "&WHOLE") {
      if (cell !== this.source) this.fail(marker);
      result.whole = this.target(this.operand(marker));
    } else if (name === "&ENVIRONMENT") {
      if (this.kind !== "macro" || result.environment !== undefined) this.fail(marker);
      result.environment = variableName(this.operand(marker));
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
    if (section === "") {
      result.required.push(this.target(item));
      return;
    }
    const parts = item instanceof Cons ? this.parts(item, section === "&AUX" ? 2 : 3) : [item];
    const [first, initial] = parts;
    const supplied = parts.length > 2 ? variableName(this.target(parts[2])) : undefined;
    if (section === "&OPTIONAL") {
      result.optional.push({ target: this.target(first), initial, supplied });
    } else if (section === "&AUX") {
      result.aux.push({ target: variableName(first), initial, supplied });
    } else if (section === "&KEY") {
      const pair = first instanceof Cons ? this.parts(first, 2) : undefined;
      const [name, target] = pair ?? [keyword(variableName(first).name), first];
      if (!isSymbol(name) || target === undefined) this.fail(item);
      result.keys?.push({ keyword: name, target: this.target(target), initial, supplied });
    } else this.fail(item);
  }

  private parts(item: Cons, most: number): Value[] {
    return (properLength(item) ?? Infinity) > most ? this.fail(item) : listToArray(item);
  }
}
