/**
 * Whether a type has any member, to which SUBTYPEP reduces. A search splits the type into cases,
 * each a set of atomic types that must hold and a set that must not, and looks for a witness in
 * each domain. Only SATISFIES, signatures, unknown names and unrelated classes leave doubt.
 */
import { elementKinds } from "../objects/array.ts";
import { Cons } from "../objects/cons.ts";
import { eql } from "../objects/eql.ts";
import { Complex } from "../objects/number.ts";
import type { Value } from "../objects/value.ts";
import { pollInterrupts } from "../runtime/interrupts.ts";
import { inheritsFrom, mayShareSubclass, namesClass, resolveClass } from "./classes.ts";
import {
  ALL_DOMAINS,
  allOf,
  type ArrayType,
  type AtomicType,
  complementOf,
  Domain,
  domainOf,
  REALS,
  type Type,
} from "./model.ts";
import { dimensionsFit, predicateOf } from "./predicates.ts";
import { numberSamples } from "./samples.ts";

/** Three-valued logic, in which AND is the minimum and OR the maximum. */
export type Answer = number;
export const NO: Answer = 0;
export const MAYBE: Answer = 1;
export const YES: Answer = 2;

function anyOf<Item>(items: Iterable<Item>, ask: (item: Item) => Answer): Answer {
  let best = NO;
  for (const item of items) {
    best = Math.max(best, ask(item));
    if (best === YES) break;
  }
  return best;
}

function everyOf<Item>(items: Iterable<Item>, ask: (item: Item) => Answer): Answer {
  return YES - anyOf(items, (item) => YES - ask(item));
}

function isOpaque(type: Type): boolean {
  if (type.kind === "named") return !namesClass(type.name);
  return type.kind === "satisfies" || type.kind === "signature";
}

/** Like `predicateOf`, but it calls no function of the user's. */
function judgeOf(type: Type): (object: Value) => Answer {
  if (isOpaque(type)) return () => MAYBE;
  if (type.kind === "and" || type.kind === "or") {
    const judges = type.parts.map(judgeOf);
    const combine = type.kind === "and" ? everyOf : anyOf;
    return (object) => combine(judges, (judge) => judge(object));
  }
  if (type.kind === "not") {
    const part = judgeOf(type.part);
    return (object) => YES - part(object);
  }
  if (type.kind === "cons") {
    const [car, cdr] = [judgeOf(type.car), judgeOf(type.cdr)];
    return (object) => (object instanceof Cons ? Math.min(car(object.car), cdr(object.cdr)) : NO);
  }
  if (type.kind === "complex") {
    const part = judgeOf(type.part);
    return (object) =>
      object instanceof Complex ? Math.min(part(object.real), part(object.imaginary)) : NO;
  }
  const test = predicateOf(type);
  return (object) => (test(object) ? YES : NO);
}

function sameTree(left: Value, right: Value): boolean {
  if (!(left instanceof Cons && right instanceof Cons)) return eql(left, right);
  return sameTree(left.car, right.car) && sameTree(left.cdr, right.cdr);
}

function sameAtom(left: AtomicType, right: AtomicType): boolean {
  if (left.kind === "signature") {
    return right.kind === "signature" && sameTree(left.specifier, right.specifier);
  }
  if (left.kind !== "satisfies" && left.kind !== "named") return left === right;
  return right.kind === left.kind && right.name === left.name;
}

/** The domains in which an atomic type may have members. */
function domainsOf(type: AtomicType): number {
  switch (type.kind) {
    case "domain":
    case "range":
      return type.domains;
    case "member":
      return type.objects.reduce<number>((domains, object) => domains | domainOf(object), 0);
    case "complex":
    case "cons":
    case "array":
      return Domain[type.kind];
    default:
      return isOpaque(type) ? ALL_DOMAINS : Domain.classed;
  }
}

/** The objects in `domains` that are of every required type and of no excluded one. */
interface Case {
  readonly domains: number;
  readonly required: readonly AtomicType[];
  readonly excluded: readonly AtomicType[];
}

function judgeCandidates(
  candidates: Iterable<Value>,
  { domains, required, excluded }: Case,
): Answer {
  const judge = judgeOf({ kind: "and", parts: [...required, ...excluded.map(complementOf)] });
  return anyOf(candidates, (object) => {
    pollInterrupts();
    return (domainOf(object) & domains) === 0 ? NO : judge(object);
  });
}

/** A cons escapes an excluded type through its car, or else through its cdr. */
function consInhabited(car: Type, cdr: Type, excluded: readonly AtomicType[]): Answer {
  const carAnswer = inhabited(car);
  const both = carAnswer === NO ? NO : Math.min(carAnswer, inhabited(cdr));
  const [first, ...rest] = excluded;
  if (both === NO || first?.kind !== "cons") return both;
  const byCar = consInhabited(allOf(car, complementOf(first.car)), cdr, rest);
  if (byCar === YES) return YES;
  // Where the car is in doubt, the cdr alone may still settle it.
  const within = byCar === NO || inhabited(allOf(car, first.car)) !== MAYBE;
  const otherCdr = allOf(cdr, complementOf(first.cdr));
  return Math.max(byCar, consInhabited(within ? allOf(car, first.car) : car, otherCdr, rest));
}

/** The best witness has a size, or a rank, that no type mentions wherever it is free to. */
function arrayInhabited(required: ArrayType[], excluded: ArrayType[]): Answer {
  const shapes = required.flatMap(({ dimensions }) => (dimensions ? [dimensions] : []));
  const shape = shapes
    .at(0)
    ?.map((_, axis) => shapes.find((other) => other[axis] !== undefined)?.[axis]);
  const fits = ({ dimensions }: ArrayType): boolean =>
    dimensions === undefined || (shape !== undefined && dimensionsFit(shape, dimensions));
  for (const kind of Object.values(elementKinds)) {
    for (const isSimple of [true, false]) {
      const holds = (type: ArrayType): boolean =>
        (isSimple || !type.simple) && (type.element ?? kind) === kind && fits(type);
      if (required.every(holds) && !excluded.some(holds)) return YES;
    }
  }
  return NO;
}

function classesAmong(types: readonly AtomicType[]): Value[] {
  return types.flatMap((type) => {
    const isClassType = type.kind === "built-in" || type.kind === "named" || type.kind === "class";
    return isClassType && !isOpaque(type) ? [resolveClass(type)] : [];
  });
}

function classedInhabited(required: Value[], excluded: Value[]): Answer {
  if (required.some((one) => excluded.some((other) => inheritsFrom(one, other)))) return NO;
  return everyOf(required, (one) =>
    everyOf(required, (other) => {
      if (inheritsFrom(one, other) || inheritsFrom(other, one)) return YES;
      return mayShareSubclass(one, other) ? MAYBE : NO;
    }),
  );
}

/** Outside the numbers and NIL, each type is infinite, so excluded members make no difference. */
function domainInhabited(domain: number, current: Case): Answer {
  const { required, excluded } = current;
  if (domain === Domain.null) return judgeCandidates([null], current);
  if ((domain & (REALS | Domain.complex)) !== 0) {
    return judgeCandidates(numberSamples(domain, [...required, ...excluded]), current);
  }
  if (domain === Domain.cons) {
    const conses = required.filter((type) => type.kind === "cons");
    const car = allOf(...conses.map((type) => type.car));
    const cdr = allOf(...conses.map((type) => type.cdr));
    return consInhabited(
      car,
      cdr,
      excluded.filter((type) => type.kind === "cons"),
    );
  }
  if (domain === Domain.array) {
    const arrays = (types: readonly AtomicType[]): ArrayType[] =>
      types.filter((type) => type.kind === "array");
    return arrayInhabited(arrays(required), arrays(excluded));
  }
  if (domain !== Domain.classed) return YES;
  return classedInhabited(classesAmong(required), classesAmong(excluded));
}

/** The cheapest first. */
const DOMAINS = Object.values(Domain).reverse();

function caseInhabited(current: Case): Answer {
  const { domains, required, excluded } = current;
  if (required.some((one) => excluded.some((other) => sameAtom(one, other)))) return NO;
  const member = required.find((type) => type.kind === "member");
  if (member !== undefined) return judgeCandidates(member.objects, current);
  const doubtful = required.some(isOpaque) || excluded.some(isOpaque);
  const possible = DOMAINS.filter((domain) => (domain & domains) !== 0);
  if (!doubtful) return anyOf(possible, (domain) => domainInhabited(domain, current));
  return possible.some((domain) => domainInhabited(domain, current) !== NO) ? MAYBE : NO;
}

/** A type, and whether a witness must be of it or must not be. */
type Goal = readonly [type: Type, wanted: boolean];

/** The search can take exponential time, so it gives up after this many cases. */
const CASE_LIMIT = 20_000;

function search(goals: readonly Goal[], start: Case, budget: { cases: number }): Answer {
  if (--budget.cases < 0) return MAYBE;
  pollInterrupts();
  let { domains } = start;
  const required = [...start.required];
  const excluded = [...start.excluded];
  const choices: [junction: Type, wanted: boolean, parts: readonly Type[]][] = [];
  const pending = [...goals];
  for (let goal = pending.pop(); goal !== undefined; goal = pending.pop()) {
    const [type, wanted] = goal;
    if (type.kind === "not") pending.push([type.part, !wanted]);
    else if (type.kind === "and" || type.kind === "or") {
      if ((type.kind === "and") !== wanted) choices.push([type, wanted, type.parts]);
      else for (const part of type.parts) pending.push([part, wanted]);
    } else if (type.kind === "domain") domains &= wanted ? type.domains : ~type.domains;
    else if (!wanted) excluded.push(type);
    else {
      required.push(type);
      domains &= domainsOf(type);
    }
  }
  if (domains === 0) return NO;
  const current = { domains, required, excluded };
  const answer = caseInhabited(current);
  const choice = choices.pop();
  if (answer === NO || choice === undefined) return answer;
  const [, wanted, parts] = choice;
  const others = choices.map(([type, sense]): Goal => [type, sense]);
  return anyOf(parts, (part) => search([...others, [part, wanted]], current, budget));
}

export function inhabited(type: Type): Answer {
  const everything = { domains: ALL_DOMAINS, required: [], excluded: [] };
  return search([[type, true]], everything, { cases: CASE_LIMIT });
}

/** The answer for two names of structures, or two of classes, which needs no search. */
function isNamedSubclass(subtype: Type, supertype: Type): Answer | undefined {
  if (subtype.kind !== "named" || supertype.kind !== "named") return undefined;
  if (isOpaque(subtype) || isOpaque(supertype)) return undefined;
  return inheritsFrom(resolveClass(subtype), resolveClass(supertype)) ? YES : undefined;
}

export function isSubtype(subtype: Type, supertype: Type): Answer {
  const named = isNamedSubclass(subtype, supertype);
  if (named !== undefined) return named;
  return subtype === supertype ? YES : YES - inhabited(allOf(subtype, complementOf(supertype)));
}
