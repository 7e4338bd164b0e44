import { makeRoot, speedInstanceTest } from "./root.ts";
import type { LispSymbol } from "./symbol.ts";
import type { LispFunction, Value } from "./value.ts";
import { BuiltInObject } from "./built-in.ts";
import {
  bareDouble,
  bareSingle,
  boxedDouble,
  boxedSingle,
  type FloatFormat,
} from "./bare-floats.ts";
import { isFloat } from "./number.ts";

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
 * `instanceof` is its type test. Slot i is the property `s<i>`, and `type<i>` is the constructor of
 * its type, or of the one that it includes, at the depth i.
 */
export abstract class Structure {
  /** Lives on the prototype. */
  declare readonly layout: StructureLayout;
  [slot: `s${number}`]: Value;
}

makeRoot(Structure);

export type StructureConstructor = new (...slots: Value[]) => Structure;

export class StructureLayout extends Layout {
  readonly name: LispSymbol;
  readonly parent: StructureLayout | undefined;
  /** All slots, the included ones first. */
  slotNames: readonly (LispSymbol | null)[];
  /** The format of each slot that is declared to be a float, and so holds it as a bare `number`. */
  readonly slotFormats: readonly (FloatFormat | undefined)[];
  /** Takes what every slot holds, in order. */
  readonly construct: StructureConstructor;
  /** How many types it includes, directly or not. */
  readonly depth: number;
  /** Whether the type includes another, or another includes it. */
  inFamily = false;
  private reader: ((structure: Structure) => Value[]) | undefined = undefined;
  private copier: ((structure: Structure) => Structure) | undefined = undefined;

  constructor(
    name: LispSymbol,
    parent: StructureLayout | undefined,
    slotNames: readonly (LispSymbol | null)[],
    slotFormats: readonly (FloatFormat | undefined)[] = [],
  ) {
    super();
    this.name = name;
    this.parent = parent;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    if (parent !== undefined) this.inFamily = parent.inFamily = true;
    this.slotNames = slotNames;
    this.slotFormats = slotFormats;
    const slots = slotNames.map((_, index) => `s${index}`);
    const body = slots.map((slot) => `this.${slot}=${slot};`).join("");
    // A plain function, as a derived class would have to run every ancestor's constructor.
    const source = `"use strict";return function Structure${this.id}(${slots.join()}){${body}}`;
    this.construct = new Function(source)() as StructureConstructor;
    Object.setPrototypeOf(this.construct.prototype, (parent?.construct ?? Structure).prototype);
    speedInstanceTest(this.construct);
    Object.defineProperty(this.construct.prototype, "layout", { value: this });
    Object.defineProperty(this.construct.prototype, `type${this.depth}`, { value: this.construct });
  }

  /** Makes a function of `of` from what its slots hold. `structure[key]` would be much slower. */
  private withSlots<Result>(before: string, after: string): (of: Structure) => Result {
    const slots = this.slotNames.map((_, index) => `of.s${index}`).join();
    const source = `return function structure${this.id}(of){return ${before}${slots}${after}}`;
    return new Function("construct", source)(this.construct) as (of: Structure) => Result;
  }

  /** A fresh array of what the slots hold. */
  heldBy(structure: Structure): Value[] {
    return (this.reader ??= this.withSlots("[", "]"))(structure);
  }

  copy(structure: Structure): Structure {
    return (this.copier ??= this.withSlots("new construct(", ")"))(structure);
  }
}

const slotKeys: `s${number}`[] = [];

export function slotKey(index: number): `s${number}` {
  return (slotKeys[index] ??= `s${index}`);
}

/** A fresh array of the values of all the slots. */
export function structureSlots(structure: Structure): Value[] {
  const { layout } = structure;
  const slots = layout.heldBy(structure);
  for (let index = 0; index < layout.slotFormats.length; index++) {
    if (layout.slotFormats[index] !== undefined) slots[index] = structureSlot(structure, index);
  }
  return slots;
}

export function structureSlot(structure: Structure, index: number): Value {
  const held = structure[slotKey(index)];
  const format = typeof held === "number" ? structure.layout.slotFormats[index] : undefined;
  if (format === undefined) return held;
  return format === "double" ? boxedDouble(held) : boxedSingle(held);
}

export function setStructureSlot(structure: Structure, index: number, value: Value): void {
  const format = isFloat(value) ? structure.layout.slotFormats[index] : undefined;
  const bare = format === "double" ? bareDouble : bareSingle;
  structure[slotKey(index)] = format === undefined ? value : bare(value);
}

/** A standard object or a condition. An unbound slot holds `undefined`. */
export class Instance {
  declare layout: Layout;
  declare slots: (Value | undefined)[];
  /** Its hash, or 0. Given by primitives/equality/hashing.ts when first needed. */
  declare hashCode: number;

  constructor(layout: Layout, slots: (Value | undefined)[]) {
    this.layout = layout;
    this.slots = slots;
    this.hashCode = 0;
  }
}

makeRoot(Instance);

/** A generic function or another funcallable instance: a function with an instance's fields. */
export type FuncallableInstance = LispFunction & Instance;

export function isFuncallableInstance(value: Value): value is FuncallableInstance {
  return typeof value === "function" && "layout" in value;
}
