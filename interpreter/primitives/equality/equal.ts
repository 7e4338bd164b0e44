/** The four equality predicates. They iterate along lists, and recurse only into elements. */
import {
  type AnyArray,
  dimensionsOf,
  elementKindOf,
  elementKinds,
  isArray,
  isString,
  isStringKind,
  isVector,
  isVectorOf,
  LispArray,
  rowMajorGet,
  vectorLength,
} from "../../objects/array.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import { Structure, structureSlots } from "../../objects/instance.ts";
import { BoxedNumber, isNumber, type LispNumber } from "../../objects/number.ts";
import { LispString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { definePredicate } from "../../runtime/primitives.ts";
import { sameBits } from "../arrays/bit-runs.ts";
import { bitRun, offsetOf, readableStorage } from "../arrays/storage.ts";
import { downcaseCode } from "../characters/properties.ts";
import { HashTable } from "../hash-tables/table.ts";
import { numberEqual } from "../numbers/comparison.ts";

/** A built-in object, such as a pathname, that is EQUAL to one of its class with EQUAL parts. */
export interface ComparedByParts extends BuiltInObject {
  equalityParts(): Value;
}

export function isComparedByParts(value: Value): value is ComparedByParts {
  return value instanceof BuiltInObject && "equalityParts" in value;
}

export function identical(left: Value, right: Value): boolean {
  return left === right;
}

export function equal(left: Value, right: Value): boolean {
  while (left !== right) {
    if (typeof left !== "object" || left === null) return false;
    if (!(left instanceof Cons)) return equalAtoms(left, right);
    if (!(right instanceof Cons)) return false;
    if (left.car !== right.car && !equal(left.car, right.car)) return false;
    left = left.cdr;
    right = right.cdr;
    pollInterrupts();
  }
  return true;
}

function equalAtoms(left: Value, right: Value): boolean {
  if (left instanceof LispString && right instanceof LispString) return equalStrings(left, right);
  if (left instanceof LispSymbol) return false;
  if (isString(left)) return isString(right) && equalStrings(left, right);
  if (isVectorOf(left, elementKinds.bit)) {
    return isVectorOf(right, elementKinds.bit) && sameElements(left, right, equal);
  }
  return eql(left, right) || sameParts(left, right);
}

function sameParts(left: Value, right: Value): boolean {
  return (
    isComparedByParts(left) &&
    isComparedByParts(right) &&
    left.className === right.className &&
    equal(left.equalityParts(), right.equalityParts())
  );
}

export function equalStrings(left: LispString | LispArray, right: LispString | LispArray): boolean {
  if (left instanceof LispString && right instanceof LispString) {
    if (left.length !== right.length) return false;
    if (left.text !== undefined && right.text !== undefined) return left.text === right.text;
    if (left.octets !== undefined && right.octets !== undefined)
      return left.octets.equals(right.octets);
    for (let index = 0; index < left.length; index++) {
      if (left.codeAt(index) !== right.codeAt(index)) return false;
    }
    return true;
  }
  return sameElements(left, right, identical);
}

/** The active elements of a vector, and all those of any other array. */
export function activeSize(array: AnyArray): number {
  return array instanceof LispArray && array.dimensions.length !== 1
    ? array.size
    : vectorLength(array);
}

/** How many elements at the start of two arrays of one kind are stored alike. */
function storedAlike(left: AnyArray, right: AnyArray, size: number): number {
  const [ours, theirs] = [readableStorage(left), readableStorage(right)];
  const kind = elementKindOf(left);
  const width = kind.paired ? 2 : 1;
  const [from, to, end] = [width * offsetOf(left), width * offsetOf(right), width * size];
  let at = 0;
  // Two loops, so that V8 sees fewer kinds of storage in each.
  if (kind.plain) while (at < end && ours[from + at] === theirs[to + at]) at++;
  else while (at < end && ours[from + at] === theirs[to + at]) at++;
  return Math.floor(at / width);
}

function sameOctets(left: AnyArray, right: AnyArray, size: number): boolean {
  const [ours, theirs] = [readableStorage(left), readableStorage(right)];
  const [from, to] = [offsetOf(left), offsetOf(right)];
  for (let at = 0; at < size; at++) if (ours[from + at] !== theirs[to + at]) return false;
  return true;
}

function sameElements(left: AnyArray, right: AnyArray, same: typeof equal): boolean {
  const size = activeSize(left);
  if (size !== activeSize(right)) return false;
  if (isVectorOf(left, elementKinds.bit) && isVectorOf(right, elementKinds.bit)) {
    return sameBits(bitRun(left, 0), bitRun(right, 0), size);
  }
  if (isVectorOf(left, elementKinds.u8) && isVectorOf(right, elementKinds.u8)) {
    return sameOctets(left, right, size);
  }
  const kind = elementKindOf(left);
  const direct = kind !== elementKinds.bit && !isStringKind(kind);
  const start = direct && kind === elementKindOf(right) ? storedAlike(left, right, size) : 0;
  for (let index = start; index < size; index++) {
    const ours = rowMajorGet(left, index);
    const theirs = rowMajorGet(right, index);
    if (ours !== theirs && !same(ours, theirs)) return false;
  }
  return true;
}

export function equalp(left: Value, right: Value): boolean {
  while (left !== right) {
    if (!(left instanceof Cons)) return equalpAtoms(left, right);
    if (!(right instanceof Cons && equalp(left.car, right.car))) return false;
    left = left.cdr;
    right = right.cdr;
    pollInterrupts();
  }
  return true;
}

function equalpAtoms(left: Value, right: Value): boolean {
  if (left instanceof LispString && right instanceof LispString) return sameLetters(left, right);
  if (left === null || left instanceof LispSymbol) return false;
  if (typeof left === "number" && typeof right === "number") return false;
  if (left instanceof BoxedNumber) return isNumber(right) && numberEqual(left as LispNumber, right);
  if (left instanceof Structure) return right instanceof Structure && sameSlots(left, right);
  if (left instanceof Character) {
    return right instanceof Character && downcaseCode(left.code) === downcaseCode(right.code);
  }
  if (isNumber(left)) return isNumber(right) && numberEqual(left, right);
  pollInterrupts();
  if (isArray(left)) {
    return isArray(right) && sameShape(left, right) && sameElements(left, right, equalp);
  }
  if (left instanceof HashTable) return right instanceof HashTable && sameEntries(left, right);
  return sameParts(left, right);
}

export function sameLetters(left: LispString, right: LispString): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    const ours = left.codeAt(index);
    const theirs = right.codeAt(index);
    if (ours !== theirs && downcaseCode(ours) !== downcaseCode(theirs)) return false;
  }
  return true;
}

function sameShape(left: AnyArray, right: AnyArray): boolean {
  if (isVector(left) && isVector(right)) return true;
  const [ours, theirs] = [dimensionsOf(left), dimensionsOf(right)];
  return ours.length === theirs.length && ours.every((size, axis) => size === theirs[axis]);
}

function sameSlots(left: Structure, right: Structure): boolean {
  if (left.layout !== right.layout) return false;
  pollInterrupts();
  const ours = structureSlots(left);
  const theirs = structureSlots(right);
  for (let index = 0; index < ours.length; index++) {
    if (ours[index] !== theirs[index] && !equalp(ours[index], theirs[index])) return false;
  }
  return true;
}

function sameEntries(left: HashTable, right: HashTable): boolean {
  if (left.count !== right.count || left.testName !== right.testName) return false;
  for (const [key, value] of left) {
    const other = right.get(key);
    if (other === undefined || !equalp(value, other)) return false;
  }
  return true;
}

definePredicate("eq", "x y", identical, { inline: "($0 === $1)" });
definePredicate("eql", "x y", eql);
definePredicate("equal", "x y", equal);
definePredicate("equalp", "x y", equalp);
