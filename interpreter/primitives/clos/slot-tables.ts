/**
 * SLOT-VALUE and its kin. Each slot name has a table that says, by layout, where that slot is.
 * Lisp fills the tables (stdlib-lisp/standard/clos/slots.lisp), and compiled code holds them as constants.
 */
import { BuiltInObject } from "../../objects/built-in.ts";
import { Cons } from "../../objects/cons.ts";
import {
  Instance,
  type Layout,
  Structure,
  setStructureSlot,
  structureSlot,
} from "../../objects/instance.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { callLisp } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { registers, single } from "../../runtime/values.ts";
import { lispSymbol } from "../../objects/package.ts";
import { hasSlots, UNBOUND } from "./instances.ts";
import { layoutOf } from "./layouts.ts";

class StructureSlot {
  readonly index: number;
  /** A function that checks a new value, or NIL. */
  readonly check: Value;

  constructor(index: number, check: Value) {
    this.index = index;
    this.check = check;
  }
}

/** The cell of a shared slot, a structure's slot, or a definition for SLOT-VALUE-USING-CLASS. */
type OtherPlace = Cons | StructureSlot | Instance;

class SlotTable extends BuiltInObject {
  readonly name: Value;
  /** By layout id, the index of a local slot, or -1. */
  indexes: number[] = [];
  others: (OtherPlace | undefined)[] = [];

  constructor(name: Value) {
    super();
    this.name = name;
  }

  get className(): string {
    return "SLOT-TABLE";
  }
}

const tables = new WeakMap<object, SlotTable>();
const filledTables = new Set<SlotTable>();

function slotTable(name: Value): SlotTable {
  const symbol = checkSymbol(name);
  let table = tables.get(symbol);
  if (table === undefined) tables.set(symbol, (table = new SlotTable(name)));
  return table;
}

function remember(table: SlotTable, layout: Layout, place: number | OtherPlace): null {
  if (layout.obsolete) return null;
  filledTables.add(table);
  if (typeof place === "number") {
    while (table.indexes.length <= layout.id) table.indexes.push(-1);
    table.indexes[layout.id] = place;
  } else table.others[layout.id] = place;
  return null;
}

export function forgetSlotPlaces(): void {
  for (const table of filledTables) {
    table.indexes.fill(-1);
    table.others = [];
  }
  filledTables.clear();
}

const USING_CLASS = lispSymbol("slot-value-by-protocol");
const BOUNDP_USING_CLASS = lispSymbol("slot-boundp-by-protocol");

function readSlot(object: Value, table: SlotTable): Value {
  const { id, lispClass } = layoutOf(object);
  const index = table.indexes[id];
  if (index >= 0 && hasSlots(object)) {
    const value = object.slots[index];
    return value !== undefined ? value : callLisp("slot-unbound", lispClass, object, table.name);
  }
  const place = table.others[id];
  if (place instanceof StructureSlot && object instanceof Structure)
    return structureSlot(object, place.index);
  if (place instanceof Instance) return USING_CLASS.fn(lispClass, object, place);
  if (place instanceof Cons && place.cdr !== UNBOUND) return place.cdr;
  return callLisp("look-up-slot-value", object, table.name);
}

function writeSlot(value: Value, object: Value, table: SlotTable): Value {
  const { id, lispClass } = layoutOf(object);
  const index = table.indexes[id];
  if (index >= 0 && hasSlots(object)) return (object.slots[index] = value);
  const place = table.others[id];
  if (place instanceof Cons) place.cdr = value;
  else if (place instanceof Instance) USING_CLASS.setfFn(value, lispClass, object, place);
  else if (place !== undefined && object instanceof Structure) {
    if (typeof place.check === "function") place.check(value);
    setStructureSlot(object, place.index, value);
  } else callLisp("look-up-and-set-slot", value, object, table.name);
  return value;
}

function isSlotBound(object: Value, table: SlotTable): boolean {
  const { id, lispClass } = layoutOf(object);
  const index = table.indexes[id];
  if (index >= 0 && hasSlots(object)) return object.slots[index] !== undefined;
  const place = table.others[id];
  if (place instanceof Cons) return place.cdr !== UNBOUND;
  if (place instanceof Instance) return BOUNDP_USING_CLASS.fn(lispClass, object, place) !== null;
  return place !== undefined || callLisp("look-up-slot-boundp", object, table.name) !== null;
}

/** Says whether the table knew of a local slot. */
function unbindLocalSlot(object: Value, name: Value): boolean {
  const index = slotTable(name).indexes[layoutOf(object).id];
  if (!(index >= 0 && hasSlots(object))) return false;
  object.slots[index] = undefined;
  return true;
}

/** The whole effective method of a reader, for objects whose layout dispatch has just checked. */
function localSlotReader(index: number, name: Value): LispFunction {
  return (object) => {
    const value = (object as Instance).slots[index];
    if (value === undefined) return single(readSlot(object, slotTable(name)));
    registers.count = 1;
    return value;
  };
}

function localSlotWriter(index: number): LispFunction {
  return (value, object) => {
    (object as Instance).slots[index] = value;
    registers.count = 1;
    return value;
  };
}

defineFunction("slot-table", "name", slotTable);
defineFunction("table-slot-value", "object table", readSlot, {
  inline:
    "($0 !== null && $0.constructor === Instance && ($t = $1.indexes[$0.layout.id]) >= 0 && " +
    "($t = $0.slots[$t]) !== undefined ? $t : $slow)",
});
defineFunction("(setf table-slot-value)", "value object table", writeSlot, {
  inline:
    "($1 !== null && $1.constructor === Instance && ($t = $2.indexes[$1.layout.id]) >= 0 ? " +
    "($1.slots[$t] = $0) : $slow)",
});
definePredicate("table-slot-boundp", "object table", isSlotBound, {
  inline:
    "($0 !== null && $0.constructor === Instance && ($t = $1.indexes[$0.layout.id]) >= 0 ? " +
    "$0.slots[$t] !== undefined : $slow)",
});
definePredicate("unbind-local-slot", "object name", unbindLocalSlot);

defineFunction("slot-value", "object name", (object: Value, name: Value) =>
  readSlot(object, slotTable(name)),
);
defineFunction("(setf slot-value)", "value object name", (value: Value, object: Value, name) =>
  writeSlot(value, object, slotTable(name)),
);
definePredicate("slot-boundp", "object name", (object: Value, name: Value) =>
  isSlotBound(object, slotTable(name)),
);

defineFunction(
  "remember-slot-place",
  "object name place",
  (object: Value, name: Value, place: number | Cons | Instance) =>
    remember(slotTable(name), layoutOf(object), place),
);
defineFunction(
  "remember-structure-slot",
  "structure name index check",
  (structure: Structure, name: Value, index: number, check: Value) =>
    remember(slotTable(name), structure.layout, new StructureSlot(index, check)),
);
defineFunction("local-slot-reader", "index name", localSlotReader);
defineFunction("local-slot-writer", "index", localSlotWriter);
