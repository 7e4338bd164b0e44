/** Types that are classes. Only a question about a class of CLOS itself loads CLOS. */
import { BuiltInObject } from "../objects/built-in.ts";
import {
  Instance,
  isFuncallableInstance,
  Structure,
  StructureLayout,
} from "../objects/instance.ts";
import { CORE, lispSymbol } from "../objects/package.ts";
import { Stream } from "../objects/stream.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { moduleDefining } from "../runtime/autoload.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { simpleError } from "../runtime/errors.ts";
import { ClassTest, classOf, isSubclass, loadedClass } from "../primitives/clos/index.ts";
import type { ClassType } from "./model.ts";

export const FUNCTION = lispSymbol("function");
const STREAM = lispSymbol("stream");
const STRUCTURE_OBJECT = lispSymbol("structure-object");
const CONDITION = lispSymbol("condition");

/** The built-in classes outside the other domains, each with its superclass. */
const builtInParents = new Map<LispSymbol, LispSymbol | undefined>();

/** Makes a type of the `className` of some `BuiltInObject`. */
export function defineBuiltInType(name: string, parent?: string): void {
  builtInParents.set(lispSymbol(name), parent === undefined ? undefined : lispSymbol(parent));
}

for (const name of ["function", "structure-object", "stream", "hash-table", "package"]) {
  defineBuiltInType(name);
}
for (const name of ["pathname", "random-state", "readtable"]) defineBuiltInType(name);
for (const kind of ["broadcast", "concatenated", "echo", "file", "string", "synonym", "two-way"]) {
  defineBuiltInType(`${kind}-stream`, "stream");
}
defineBuiltInType("logical-pathname", "pathname");

export function isBuiltInClassName(name: LispSymbol): boolean {
  return builtInParents.has(name);
}

function isBuiltInSubclass(name: LispSymbol | undefined, ancestor: LispSymbol): boolean {
  return (
    name !== undefined &&
    (name === ancestor || isBuiltInSubclass(builtInParents.get(name), ancestor))
  );
}

function isInstanceOf(value: Value, metaobject: Value): boolean {
  if (metaobject === null) return false;
  if (value instanceof Instance || isFuncallableInstance(value)) {
    return isSubclass(value.layout.lispClass, metaobject);
  }
  return value instanceof BuiltInObject && isSubclass(classOf(value), metaobject);
}

function includesLayout(layout: StructureLayout | undefined, included: Value): boolean {
  for (let rest = layout; rest !== undefined; rest = rest.parent) {
    if (rest === included) return true;
  }
  return false;
}

/** Whether the name is that of a structure or a class, loaded or not. */
export function namesClass(name: LispSymbol): boolean {
  return (
    loadedClass(name) !== null ||
    name.definitions?.has("STRUCTURE") === true ||
    moduleDefining(name, "CLASS") !== undefined ||
    moduleDefining(name, "STRUCTURE") !== undefined
  );
}

function namedPredicate(name: LispSymbol): (value: Value) => boolean {
  let known = false;
  const decide = (value: Value): boolean => {
    if (value instanceof BuiltInObject && value.className === name.name) {
      if (lispSymbol(value.className) === name) return true;
    }
    if (!known && !(known = namesClass(name))) simpleError("There is no type named ~s.", name);
    if (value instanceof Structure) {
      return includesLayout(value.layout, name.definitions?.get("STRUCTURE") ?? null);
    }
    const classed = value instanceof Instance || typeof value === "function";
    return classed && isInstanceOf(value, loadedClass(name));
  };
  const test = ClassTest.for(name);
  return (value) => (value instanceof Instance ? test.accepts(value, decide) : decide(value));
}

function builtInPredicate(name: LispSymbol): (value: Value) => boolean {
  if (name === FUNCTION) return (value) => typeof value === "function";
  if (name === STRUCTURE_OBJECT) return (value) => value instanceof Structure;
  const classNames = [...builtInParents.keys()]
    .filter((other) => isBuiltInSubclass(other, name))
    .map((other) => (CORE.find(other.name) === other ? "" : `${other.home?.name}:`) + other.name);
  return (value) => {
    if (value instanceof BuiltInObject) {
      return name === STREAM ? value instanceof Stream : classNames.includes(value.className);
    }
    const classed = value instanceof Instance || typeof value === "function";
    return classed && isInstanceOf(value, loadedClass(name));
  };
}

export function classPredicate(type: ClassType): (value: Value) => boolean {
  if (type.kind === "built-in") return builtInPredicate(type.name);
  if (type.kind === "named") return namedPredicate(type.name);
  return (value) => isSubclass(classOf(value), type.metaobject);
}

/** A built-in class's name, a structure's layout or a class metaobject. NIL for an unknown name. */
export function resolveClass(type: ClassType): Value {
  if (type.kind === "built-in") return type.name;
  if (type.kind === "class") return type.metaobject;
  return definitionOf(type.name, "STRUCTURE") ?? definitionOf(type.name, "CLASS");
}

/** Both come from `resolveClass`. */
export function inheritsFrom(subclass: Value, superclass: Value): boolean {
  if (subclass instanceof LispSymbol) {
    return superclass instanceof LispSymbol && isBuiltInSubclass(subclass, superclass);
  }
  if (subclass instanceof StructureLayout) {
    return superclass === STRUCTURE_OBJECT || includesLayout(subclass, superclass);
  }
  if (superclass instanceof StructureLayout) return false;
  const metaobject = superclass instanceof LispSymbol ? loadedClass(superclass) : superclass;
  return metaobject !== null && isSubclass(subclass, metaobject);
}

/** Whether a program could define a common subclass of two classes that are not related. */
export function mayShareSubclass(first: Value, second: Value): boolean {
  const isOpen = (one: Value): boolean =>
    one instanceof Instance || one === STREAM || one === FUNCTION;
  const isCondition = (one: Value): boolean =>
    one instanceof Instance && inheritsFrom(one, CONDITION);
  if (first instanceof LispSymbol && second instanceof LispSymbol) return false;
  return isOpen(first) && isOpen(second) && isCondition(first) === isCondition(second);
}
