/** Reading type specifiers, with those that DEFTYPE defines expanded. */
import { type ElementKind, elementKinds } from "../objects/array.ts";
import { character } from "../objects/character.ts";
import { Cons, list, properLength } from "../objects/cons.ts";
import { StructureLayout } from "../objects/instance.ts";
import { type Integer, isInteger, isRational, isReal, type Real } from "../objects/number.ts";
import { COMMON_LISP, CORE, lispSymbol } from "../objects/package.ts";
import { isSymbol, LispSymbol, symbolRecord } from "../objects/symbol.ts";
import { parseForm } from "../objects/template.ts";
import type { Optional, Value } from "../objects/value.ts";
import { listToArray } from "../runtime/checks.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { simpleError } from "../runtime/errors.ts";
import { classNameOf, isClass, numericVectorClasses } from "../primitives/clos/layouts.ts";
import { DOUBLE, SINGLE } from "../primitives/numbers/formats.ts";
import { addIntegers, negateInteger, shiftInteger } from "../primitives/numbers/integers.ts";
import { FUNCTION, isBuiltInClassName, namesClass } from "./classes.ts";
import { isSubtype, NO } from "./inhabitation.ts";
import {
  ALL_DOMAINS,
  allOf,
  type Bound,
  complementOf,
  Domain,
  domainType,
  EVERYTHING,
  FLOATS,
  NOTHING,
  RATIONALS,
  REALS,
  type Type,
} from "./model.ts";
import { upgradeElementType } from "./upgrading.ts";

/** What a parse finds out on the way. */
export interface Findings {
  readonly environment: Value;
  /** Each cons that was read, with its car and cdr, so that a cache can notice a change. */
  readonly cells: [Cons, Value, Value][];
  /** It has a FUNCTION or VALUES list, which may declare but not discriminate. */
  onlyDeclares: boolean;
  /** It mentions a class, whose place in the hierarchy may change. */
  mentionsClass: boolean;
  /** For the compiler: filled with the specifier from which each part was read. */
  readonly sources?: Map<Type, Value>;
}

export function noFindings(environment: Value, sources?: Map<Type, Value>): Findings {
  return { environment, cells: [], onlyDeclares: false, mentionsClass: false, sources };
}

/** What `parseSpecifier` gives for a specifier that is not valid. `part` is where the fault is. */
export class MalformedType {
  readonly part: Value;

  constructor(part: Value) {
    this.part = part;
  }
}

const STAR = lispSymbol("*");
const EXPANSION_LIMIT = 1000;

/** Expands the specifier until it is no use of a DEFTYPE. It leaves inner specifiers alone. */
export function expandType(specifier: Value, environment: Optional = null): Value {
  let current = specifier;
  for (let count = 0; count < EXPANSION_LIMIT; count++) {
    const name = current instanceof Cons ? current.car : current;
    const expander = name instanceof LispSymbol ? definitionOf(name, "TYPE-EXPANDER") : null;
    if (typeof expander !== "function") return current;
    current = expander(current instanceof Cons ? current : list(current), environment);
  }
  return simpleError("The type ~s expands without end.", specifier);
}

function malformed(specifier: Value): never {
  throw new MalformedType(specifier);
}

function itemsOf(items: Value, whole: Value, findings: Findings): Value[] {
  if (properLength(items) === undefined) malformed(whole);
  for (let rest = items; rest instanceof Cons; rest = rest.cdr) {
    findings.cells.push([rest, rest.car, rest.cdr]);
  }
  return listToArray(items);
}

/** A specifier taken apart. An argument that is `*` or absent is `undefined`. */
interface Use {
  readonly whole: Value;
  readonly args: readonly Optional[];
  readonly findings: Findings;
}

type Parser = readonly [mostArguments: number, parse: (use: Use) => Type];

function inner(specifier: Optional, { findings }: Use): Type {
  return specifier === undefined ? EVERYTHING : parsePart(specifier, findings);
}

function integerRange(low: Integer | undefined, high: Integer | undefined): Type {
  if (low === undefined && high === undefined) return domainType(Domain.integer);
  if (low !== undefined && high !== undefined && low > high) return NOTHING;
  const bound = (value: Integer | undefined): Bound | undefined =>
    value === undefined ? undefined : { value, exclusive: false };
  return { kind: "range", domains: Domain.integer, low: bound(low), high: bound(high) };
}

/** The limit, and whether it is exclusive. */
function limitOf<Limit extends Real>(
  designator: Value,
  accepts: (value: Value) => value is Limit,
  { whole, findings }: Use,
): [Limit, boolean] {
  const exclusive = designator instanceof Cons;
  const items = exclusive ? itemsOf(designator, whole, findings) : [designator];
  return items.length === 1 && accepts(items[0]) ? [items[0], exclusive] : malformed(whole);
}

function parseInteger(use: Use): Type {
  const [low, high] = [1, -1].map((inwards, index) => {
    const designator = use.args[index];
    if (designator === undefined) return undefined;
    const [limit, exclusive] = limitOf(designator, isInteger, use);
    return exclusive ? addIntegers(limit, inwards) : limit;
  });
  return integerRange(low, high);
}

function realParser(domains: number): Parser {
  const parse = (use: Use): Type => {
    const [low, high] = use.args.map((designator): Bound | undefined => {
      if (designator === undefined) return undefined;
      const accepts = domains === RATIONALS ? isRational : isReal;
      const [limit, exclusive] = limitOf<Real>(designator, accepts, use);
      const format = domains === Domain.single ? SINGLE : domains === Domain.double && DOUBLE;
      return { value: format ? format.box(format.convert(limit)) : limit, exclusive };
    });
    return (low ?? high) ? { kind: "range", domains, low, high } : domainType(domains);
  };
  return [2, parse];
}

function positiveArgument({ args: [count], whole }: Use): Integer {
  return isInteger(count) && count > 0 ? count : malformed(whole);
}

function parseSignedByte(use: Use): Type {
  if (use.args[0] === undefined) return domainType(Domain.integer);
  const limit = shiftInteger(1, addIntegers(positiveArgument(use), -1));
  return integerRange(negateInteger(limit), addIntegers(limit, -1));
}

function parseUnsignedByte(use: Use): Type {
  if (use.args[0] === undefined) return integerRange(0, undefined);
  return integerRange(0, addIntegers(shiftInteger(1, positiveArgument(use)), -1));
}

function parseComplex(use: Use): Type {
  if (use.args[0] === undefined) return domainType(Domain.complex);
  const part = inner(use.args[0], use);
  if (isSubtype(part, domainType(REALS)) === NO) malformed(use.whole);
  return { kind: "complex", part };
}

function parseCons(use: Use): Type {
  const [car, cdr] = [inner(use.args[0], use), inner(use.args[1], use)];
  if (car === EVERYTHING && cdr === EVERYTHING) return domainType(Domain.cons);
  return { kind: "cons", car, cdr };
}

function parseSize(size: Optional, { whole }: Use): number | undefined {
  if (size === undefined || size === STAR) return undefined;
  return typeof size === "number" && size >= 0 ? size : malformed(whole);
}

function parseElement(use: Use): ElementKind | undefined {
  return use.args[0] === undefined ? undefined : upgradeElementType(inner(use.args[0], use));
}

/** Far above ARRAY-RANK-LIMIT. */
const ABSURD_RANK = 65536;

function arrayParser(simple: boolean): Parser {
  const parse = (use: Use): Type => {
    const shape = use.args[1];
    let sizes: Optional[] | undefined;
    if (typeof shape === "number" && shape >= 0 && shape < ABSURD_RANK) {
      sizes = Array.from({ length: shape });
    } else if (shape !== undefined) sizes = itemsOf(shape, use.whole, use.findings);
    const dimensions = sizes?.map((size) => parseSize(size, use));
    return { kind: "array", simple, element: parseElement(use), dimensions };
  };
  return [2, parse];
}

function vectorType(simple: boolean, element: ElementKind | undefined, size?: number): Type {
  return { kind: "array", simple, element, dimensions: [size] };
}

function vectorParser(simple: boolean, element: ElementKind): Parser {
  return [1, (use) => vectorType(simple, element, parseSize(use.args[0], use))];
}

function stringParser(simple: boolean): Parser {
  const kinds = [elementKinds.character, elementKinds.nil];
  const parse = (use: Use): Type => ({
    kind: "or",
    parts: kinds.map((kind) => vectorType(simple, kind, parseSize(use.args[0], use))),
  });
  return [1, parse];
}

function parseFunction({ args, whole, findings }: Use): Type {
  const anyFunction: Type = { kind: "built-in", name: FUNCTION };
  if (whole instanceof Cons) findings.onlyDeclares = true;
  if (args.every((argument) => argument === undefined)) return anyFunction;
  return allOf(anyFunction, { kind: "signature", specifier: whole });
}

function standardCharacters(): Type {
  const printing = Array.from({ length: 95 }, (_, index) => character(32 + index));
  return { kind: "member", objects: [character(10), ...printing] };
}

const domains = (mask: number): Parser => [0, () => domainType(mask)];
const alias = (text: string): Parser => [0, (use) => inner(parseForm(text), use)];

const SYMBOLS = Domain.null | Domain.keyword | Domain.otherSymbol;
const SAFE = Number.MAX_SAFE_INTEGER;

/** The names that may stand alone. Those that take arguments may also head a list. */
const standardTypes = (): Record<string, Parser> => ({
  T: [0, () => EVERYTHING],
  "*": [0, () => EVERYTHING],
  ATOM: domains(ALL_DOMAINS & ~Domain.cons),
  NULL: domains(Domain.null),
  LIST: domains(Domain.null | Domain.cons),
  CONS: [2, parseCons],
  SYMBOL: domains(SYMBOLS),
  KEYWORD: domains(Domain.keyword),
  BOOLEAN: alias("(member nil t)"),
  SEQUENCE: alias("(or list vector)"),
  FUNCTION: [2, parseFunction],
  "COMPILED-FUNCTION": alias("function"),

  CHARACTER: domains(Domain.character),
  "BASE-CHAR": domains(Domain.character),
  "EXTENDED-CHAR": domains(0),
  "STANDARD-CHAR": [0, standardCharacters],

  NUMBER: domains(REALS | Domain.complex),
  COMPLEX: [1, parseComplex],
  REAL: realParser(REALS),
  RATIONAL: realParser(RATIONALS),
  RATIO: domains(Domain.ratio),
  FLOAT: realParser(FLOATS),
  "SHORT-FLOAT": realParser(Domain.single),
  "SINGLE-FLOAT": realParser(Domain.single),
  "DOUBLE-FLOAT": realParser(Domain.double),
  "LONG-FLOAT": realParser(Domain.double),
  INTEGER: [2, parseInteger],
  "SIGNED-BYTE": [1, parseSignedByte],
  "UNSIGNED-BYTE": [1, parseUnsignedByte],
  FIXNUM: [0, () => integerRange(-SAFE, SAFE)],
  BIGNUM: alias("(and integer (not fixnum))"),
  BIT: [0, () => integerRange(0, 1)],

  ARRAY: arrayParser(false),
  "SIMPLE-ARRAY": arrayParser(true),
  VECTOR: [2, (use) => vectorType(false, parseElement(use), parseSize(use.args[1], use))],
  "SIMPLE-VECTOR": vectorParser(true, elementKinds.t),
  STRING: stringParser(false),
  "BASE-STRING": vectorParser(false, elementKinds.character),
  "SIMPLE-STRING": stringParser(true),
  "SIMPLE-BASE-STRING": vectorParser(true, elementKinds.character),
  "BIT-VECTOR": vectorParser(false, elementKinds.bit),
  "SIMPLE-BIT-VECTOR": vectorParser(true, elementKinds.bit),
  ...Object.fromEntries(
    numericVectorClasses().map(([kind, name]) => [name, vectorParser(true, kind)]),
  ),
});

let parsers: Map<string, Parser> | undefined;

function parserFor(name: LispSymbol): Parser | undefined {
  if (name.home !== COMMON_LISP && name.home !== CORE) return undefined;
  return (parsers ??= new Map(Object.entries(standardTypes()))).get(name.name);
}

/** Whether the kernel itself gives the name its meaning as a type. */
export function isKernelTypeName(name: LispSymbol): boolean {
  return parserFor(name) !== undefined || isBuiltInClassName(name);
}

/** The specifiers that are only ever lists, in which `*` is not a wildcard. */
function parseCombination(name: string, args: Value[], use: Use): Type | undefined {
  const only = (): Value => (args.length === 1 ? args[0] : malformed(use.whole));
  switch (name) {
    case "AND":
      return { kind: "and", parts: args.map((part) => inner(part, use)) };
    case "OR":
      return { kind: "or", parts: args.map((part) => inner(part, use)) };
    case "NOT":
      return complementOf(inner(only(), use));
    case "MEMBER":
      return { kind: "member", objects: args };
    case "EQL":
      return { kind: "member", objects: [only()] };
    case "MOD":
      return integerRange(0, addIntegers(positiveArgument({ ...use, args: [only()] }), -1));
    case "SATISFIES": {
      const test = only();
      if (!isSymbol(test)) return malformed(use.whole);
      return { kind: "satisfies", name: symbolRecord(test) };
    }
    case "VALUES": {
      use.findings.onlyDeclares = true;
      const first = args.at(0);
      return inner(first instanceof LispSymbol && first.name[0] === "&" ? undefined : first, use);
    }
    default:
      return undefined;
  }
}

/** A built-in or structure class is the same type as its name. */
function parseClass(metaobject: Value, findings: Findings): Type {
  const name = classNameOf(metaobject);
  if (name instanceof LispSymbol) {
    const layout = name.definitions?.get("STRUCTURE");
    if (layout instanceof StructureLayout && layout.lispClass === metaobject) {
      return parsePart(name, findings);
    }
    if (isKernelTypeName(name) && name.definitions?.get("CLASS") === metaobject) {
      return parsePart(name, findings);
    }
  }
  findings.mentionsClass = true;
  return { kind: "class", metaobject };
}

function parseName(name: LispSymbol, findings: Findings): Type {
  const parser = parserFor(name);
  if (parser !== undefined) return parser[1]({ whole: name, args: [], findings });
  if (isBuiltInClassName(name)) return { kind: "built-in", name };
  findings.mentionsClass = true;
  // SETF of FIND-CLASS can give a built-in or structure class a second name.
  const metaobject = name.definitions?.get("CLASS");
  if (metaobject !== undefined && classNameOf(metaobject) !== name) {
    const meaning = parseClass(metaobject, findings);
    if (meaning.kind !== "class") return meaning;
  }
  return { kind: "named", name };
}

function parseExpanding(specifier: Value, findings: Findings): Type {
  const whole = expandType(specifier, findings.environment);
  if (whole !== specifier && specifier instanceof Cons) itemsOf(specifier, specifier, findings);
  if (whole === null) return NOTHING;
  if (whole instanceof LispSymbol) return parseName(whole, findings);
  if (!(whole instanceof Cons)) {
    return isClass(whole) ? parseClass(whole, findings) : malformed(whole);
  }
  const [name, ...given] = itemsOf(whole, whole, findings);
  if (!(name instanceof LispSymbol)) return malformed(whole);
  const use = { whole, args: given.map((item) => (item === STAR ? undefined : item)), findings };
  const combination = name.home === COMMON_LISP && parseCombination(name.name, given, use);
  if (combination) return combination;
  const parser = parserFor(name);
  if (parser !== undefined) return given.length <= parser[0] ? parser[1](use) : malformed(whole);
  // A DEFTYPE that is still to come may take arguments.
  const type = parseName(name, findings);
  return given.length === 0 || (type.kind === "named" && !namesClass(name))
    ? type
    : malformed(whole);
}

function parsePart(specifier: Value, findings: Findings): Type {
  const type = parseExpanding(specifier, findings);
  findings.sources?.set(type, specifier);
  return type;
}

export function parseSpecifier(specifier: Value, findings: Findings): Type | MalformedType {
  try {
    return parsePart(specifier, findings);
  } catch (thrown) {
    if (thrown instanceof MalformedType) return thrown;
    throw thrown;
  }
}

export const MALFORMED_TYPE = "~s is not a valid type specifier.";

export function parseValidSpecifier(specifier: Value, findings: Findings): Type {
  const type = parseSpecifier(specifier, findings);
  return type instanceof MalformedType ? simpleError(MALFORMED_TYPE, type.part) : type;
}
