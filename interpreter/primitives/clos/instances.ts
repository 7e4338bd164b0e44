/** The storage of standard objects, conditions and funcallable instances. */
import {
  Instance,
  isFuncallableInstance,
  Layout,
  type StructureLayout,
} from "../../objects/instance.ts";
import { lispSymbol } from "../../objects/package.ts";
import { lisp } from "../../objects/template.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { makeRedirectable, redirect } from "./generation.ts";

/** What Lisp code sees in an unbound slot, and what the cell of an unbound shared slot holds. */
export const UNBOUND = lispSymbol("%unbound-slot");

export class InstanceLayout extends Layout {
  /** The effective slot definitions that instances were laid out by. */
  definitions: Value = null;
  /** The slots of a new instance. */
  blank: undefined[] = [];
  readonly funcallable: boolean;

  constructor(lispClass: Value, funcallable: boolean) {
    super();
    this.lispClass = lispClass;
    this.funcallable = funcallable;
  }
}

export function hasSlots(value: Value): value is Instance {
  return value instanceof Instance || isFuncallableInstance(value);
}

function noFunction(): Value {
  return simpleError("A funcallable instance was called before it was given a function.");
}

function makeInstance(layout: InstanceLayout, slots: (Value | undefined)[]): Instance {
  if (!layout.funcallable) return new Instance(layout, slots);
  return Object.assign(makeRedirectable(noFunction), { layout, slots, hashCode: 0 });
}

export function allocate(layout: InstanceLayout): Instance {
  return makeInstance(layout, layout.blank.slice());
}

function shapeLayout(layout: InstanceLayout, definitions: Value, size: number): Value {
  layout.definitions = definitions;
  // Built by `push`, so that all slot arrays have one kind of elements in V8.
  layout.blank = [];
  while (layout.blank.length < size) layout.blank.push(undefined);
  return layout;
}

function checkedSlots(instance: Value, index: Value): (Value | undefined)[] {
  if (!hasSlots(instance)) return typeError(instance, "(or standard-object condition)");
  const size = instance.layout instanceof InstanceLayout ? instance.layout.blank.length : 0;
  if (typeof index === "number" && index >= 0 && index < size) return instance.slots;
  return typeError(index, lisp`(integer 0 (${size}))`);
}

defineFunction(
  "make-layout",
  "class funcallable",
  (lispClass: Value, funcallable: Value) => new InstanceLayout(lispClass, funcallable !== null),
);
defineFunction("shape-layout", "layout definitions size", shapeLayout);
defineFunction("layout-definitions", "layout", (layout: InstanceLayout) => layout.definitions);
defineFunction("layout-size", "layout", (layout: InstanceLayout) => layout.blank.length);
definePredicate("layout-funcallable-p", "layout", (layout: InstanceLayout) => layout.funcallable);
defineFunction("(setf layout-class)", "class layout", (lispClass: Value, layout: Layout) => {
  return (layout.lispClass = lispClass);
});
defineFunction("retire-layout", "layout", (layout: Layout) => {
  layout.obsolete = true;
  return null;
});

definePredicate("instancep", "object", hasSlots);
definePredicate("obsolete-instance-p", "object", (object: Value) => {
  return hasSlots(object) && object.layout.obsolete;
});
defineFunction("instance-layout", "instance", (instance: Instance) => instance.layout);
defineFunction("allocate-from-layout", "layout", allocate);
defineFunction("allocate-from-structure-layout", "layout", (layout: StructureLayout) => {
  return new layout.construct(...layout.slotNames.map(() => null));
});
defineFunction("instance-with-slots", "layout &rest slots", makeInstance);

// Leaves each of two instances with the class and slots of the other.
defineFunction("exchange-instances", "one other", (one: Instance, other: Instance) => {
  [one.layout, other.layout] = [other.layout, one.layout];
  [one.slots, other.slots] = [other.slots, one.slots];
  return one;
});

defineFunction("instance-slot", "instance index", (instance: Value, index: number) => {
  const value = checkedSlots(instance, index)[index];
  return value === undefined ? UNBOUND : value;
});
defineFunction(
  "(setf instance-slot)",
  "value instance index",
  (value: Value, instance: Value, index: number) => {
    checkedSlots(instance, index)[index] = value === UNBOUND ? undefined : value;
    return value;
  },
);

// The slots that the library itself keeps in metaobjects. Unchecked, and NIL where unbound.
defineFunction(
  "metaobject-slot",
  "metaobject index",
  (metaobject: Instance, index: number) => metaobject.slots[index] ?? null,
  { inline: "($0.slots[$1] ?? null)" },
);
defineFunction(
  "(setf metaobject-slot)",
  "value metaobject index",
  (value: Value, metaobject: Instance, index: number) => (metaobject.slots[index] = value),
);

defineFunction("make-redirectable", "target", makeRedirectable);
defineFunction("redirect-function", "entry target", (entry: LispFunction, target: LispFunction) => {
  redirect(entry, target);
  return target;
});
