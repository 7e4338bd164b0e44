/** The layout and class of any object. Nothing here loads CLOS until a class is asked for. */
import { type ElementKind, elementKinds, isStringKind, LispArray } from "../../objects/array.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { Character } from "../../objects/character.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import {
  Instance,
  isFuncallableInstance,
  Layout,
  Structure,
  StructureLayout,
} from "../../objects/instance.ts";
import { DoubleFloat, Ratio, SingleFloat } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { Stream } from "../../objects/stream.ts";
import { LispString } from "../../objects/string.ts";
import { LispSymbol, toLispBoolean } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { callLisp } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";

class BuiltInLayout extends Layout {
  readonly name: string;
  readonly stream: boolean;

  constructor(name: string, stream = false) {
    super();
    this.name = name;
    this.stream = stream;
  }
}

const NULL = new BuiltInLayout("NULL");
const SYMBOL = new BuiltInLayout("SYMBOL");
const CONS = new BuiltInLayout("CONS");
const FIXNUM = new BuiltInLayout("FIXNUM");
const BIGNUM = new BuiltInLayout("BIGNUM");
const RATIO = new BuiltInLayout("RATIO");
const SINGLE_FLOAT = new BuiltInLayout("SINGLE-FLOAT");
const DOUBLE_FLOAT = new BuiltInLayout("DOUBLE-FLOAT");
const COMPLEX = new BuiltInLayout("COMPLEX");
const CHARACTER = new BuiltInLayout("CHARACTER");
const FUNCTION = new BuiltInLayout("FUNCTION");
const ARRAY = new BuiltInLayout("ARRAY");
const SIMPLE_ARRAY = new BuiltInLayout("SIMPLE-ARRAY");
const VECTOR = new BuiltInLayout("VECTOR");
const SIMPLE_VECTOR = new BuiltInLayout("SIMPLE-VECTOR");
const STRING = new BuiltInLayout("STRING");
const SIMPLE_STRING = new BuiltInLayout("SIMPLE-STRING");
const BIT_VECTOR = new BuiltInLayout("BIT-VECTOR");
const SIMPLE_BIT_VECTOR = new BuiltInLayout("SIMPLE-BIT-VECTOR");

/** Each numeric element kind but BIT, with the name of the class of its simple vectors. */
export function numericVectorClasses(): [ElementKind, string][] {
  return Object.entries(elementKinds)
    .filter(([key]) => !["nil", "bit", "character", "t"].includes(key))
    .map(([key, kind]) => [kind, `SIMPLE-${key.toUpperCase()}-VECTOR`]);
}

const numericVectorLayouts = new Map(
  numericVectorClasses().map(([kind, name]) => [kind, new BuiltInLayout(name)]),
);

const layoutsByClassName = new Map<string, BuiltInLayout>();

/** The last one found, as a generic function on streams sees the same class many times over. */
let recentLayout: BuiltInLayout | undefined;

export function builtInObjectLayout(object: BuiltInObject): Layout {
  const name = object.className;
  if (recentLayout?.name === name) return recentLayout;
  let layout = layoutsByClassName.get(name);
  if (layout === undefined) {
    layoutsByClassName.set(name, (layout = new BuiltInLayout(name, object instanceof Stream)));
  }
  return (recentLayout = layout);
}

function arrayLayout({ dimensions, kind, simple }: LispArray): Layout {
  if (dimensions.length !== 1) return simple ? SIMPLE_ARRAY : ARRAY;
  if (isStringKind(kind)) return STRING;
  if (kind === elementKinds.bit) return simple ? SIMPLE_BIT_VECTOR : BIT_VECTOR;
  return (simple ? numericVectorLayouts.get(kind) : undefined) ?? VECTOR;
}

export function layoutOf(value: Value): Layout {
  if (typeof value === "number") return FIXNUM;
  if (value === null) return NULL;
  if (value instanceof Instance) return value.layout;
  if (value instanceof Cons) return CONS;
  if (value instanceof LispSymbol) return SYMBOL;
  if (value instanceof LispString) return SIMPLE_STRING;
  if (value instanceof Structure) return value.layout;
  if (value instanceof DoubleFloat) return DOUBLE_FLOAT;
  if (value instanceof SingleFloat) return SINGLE_FLOAT;
  if (value instanceof Character) return CHARACTER;
  if (typeof value === "function") return isFuncallableInstance(value) ? value.layout : FUNCTION;
  if (typeof value === "bigint") return BIGNUM;
  if (Array.isArray(value)) return SIMPLE_VECTOR;
  if (value instanceof LispArray) return arrayLayout(value);
  if (value instanceof BuiltInObject) return builtInObjectLayout(value);
  return value instanceof Ratio ? RATIO : COMPLEX;
}

export function classOfLayout(layout: Layout): Value {
  if (layout.lispClass !== null) return layout.lispClass;
  if (layout instanceof StructureLayout) {
    const parent = layout.parent === undefined ? null : classOfLayout(layout.parent);
    layout.lispClass = callLisp("make-structure-class", layout.name, layout, parent);
  } else if (layout instanceof BuiltInLayout) {
    const name = lispSymbol(layout.name);
    layout.lispClass = callLisp("ensure-built-in-class", name, toLispBoolean(layout.stream));
  }
  return layout.lispClass;
}

export function classOf(value: Value): Value {
  return classOfLayout(layoutOf(value));
}

/** The slots that come first in every class metaobject. The library puts its others after them. */
const LEADING_SLOTS = ["%class-name", "%class-direct-superclasses", "%class-precedence-list"];
const [NAME, DIRECT_SUPERCLASSES, PRECEDENCE_LIST] = LEADING_SLOTS.keys();

function classSlot(lispClass: Value, index: number): Value {
  return lispClass instanceof Instance ? (lispClass.slots[index] ?? null) : null;
}

export function classNameOf(lispClass: Value): Value {
  return classSlot(lispClass, NAME);
}

/** A class is its own subclass. Neither class need be finalized. */
export function isSubclass(subclass: Value, superclass: Value): boolean {
  if (subclass === superclass) return true;
  let rest = classSlot(subclass, PRECEDENCE_LIST);
  if (rest !== null) {
    for (; rest instanceof Cons; rest = rest.cdr) if (rest.car === superclass) return true;
    return false;
  }
  for (rest = classSlot(subclass, DIRECT_SUPERCLASSES); rest instanceof Cons; rest = rest.cdr) {
    if (isSubclass(rest.car, superclass)) return true;
  }
  return false;
}

/** It loads nothing: a class that is still to be loaded has no instances and no subclasses. */
export function loadedClass(name: LispSymbol): Value {
  return name.definitions?.get("CLASS") ?? null;
}

const CLASS = lispSymbol("class");

export function isClass(value: Value): value is Instance {
  return value instanceof Instance && isSubclass(value.layout.lispClass, loadedClass(CLASS));
}

defineFunction("class-named", "name", (name: LispSymbol) => definitionOf(name, "CLASS"));
definePredicate("instance-of-loaded-class-p", "object name", (object: Value, name: LispSymbol) =>
  isSubclass(classOf(object), loadedClass(name)),
);
defineFunction("class-of", "object", classOf);
defineFunction("layout-class", "layout", classOfLayout);
definePredicate("classp", "object", isClass);
definePredicate("subclassp", "class superclass", isSubclass);
defineFunction("numeric-vector-class-names", "", () =>
  arrayToList(numericVectorClasses().map(([, name]) => lispSymbol(name))),
);

defineFunction("leading-class-slots", "", () => arrayToList(LEADING_SLOTS.map(lispSymbol)));
