import type { LispSymbol } from "./symbol.ts";
import type { LispFunction, Value } from "./value.ts";
import { BuiltInObject } from "./built-in.ts";

let layoutCount = 0;

/**
 * The shape that objects of one class share, and the key of method dispatch. Redefining a class
 * gives it a new layout and marks the old one obsolete.
 */
export class Layout extends BuiltInObject {
  readonly id: number = layoutCount++;
  /** The class metaobject. NIL for a structure or built-in class until CLOS first asks for it. */
  lispClass: Value = null;
  obsolete = false;

  get className(): string {
    return "LAYOUT";
  }
}

/**
 * A structure. Each structure type is a subclass that extends the type it includes, so
 * `instanceof` is its type test. Slot i is the property `s<i>`.
 */
export abstract class Structure {
  /** Lives on the prototype. */
  declare readonly layout: StructureLayout;
  [slot: `s${number}`]: Value;
}

export type StructureConstructor = new (...slots: Value[]) => Structure;

export class StructureLayout extends Layout {
  readonly name: LispSymbol;
  readonly parent: StructureLayout | undefined;
  /** All slots, the included ones first. */
  slotNames: readonly (LispSymbol | null)[];
  /** Takes the value of every slot, in order. */
  readonly construct: StructureConstructor;

  constructor(
    name: LispSymbol,
    parent: StructureLayout | undefined,
    slotNames: readonly (LispSymbol | null)[],
  ) {
    super();
    this.name = name;
    this.parent = parent;
    this.slotNames = slotNames;
    const slots = slotNames.map((_, index) => `s${index}`);
    const body = slots.map((slot) => `this.${slot}=${slot};`).join("");
    // A plain function, as a derived class would have to run every ancestor's constructor.
    const source = `"use strict";return function Structure${this.id}(${slots.join()}){${body}}`;
    this.construct = new Function(source)() as StructureConstructor;
    Object.setPrototypeOf(this.construct.prototype, (parent?.construct ?? Structure).prototype);
    Object.defineProperty(this.construct.prototype, "layout", { value: this });
  }
}

export function structureSlot(structure: Structure, index: number): Value {
  return structure[`s${index}`];
}

export function setStructureSlot(structure: Structure, index: number, value: Value): void {
  structure[`s${index}`] = value;
}

/** A standard object or a condition. An unbound slot holds `undefined`. */
export class Instance {
  declare layout: Layout;
  declare slots: (Value | undefined)[];

  constructor(layout: Layout, slots: (Value | undefined)[]) {
    this.layout = layout;
    this.slots = slots;
  }
}

/** A generic function or another funcallable instance: a function with an instance's fields. */
export type FuncallableInstance = LispFunction & Instance;

export function isFuncallableInstance(value: Value): value is FuncallableInstance {
  return typeof value === "function" && "layout" in value;
}
