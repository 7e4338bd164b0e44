/** What DEFSTRUCT is built on. The compiler open-codes those that are given a constant name. */
import type { FloatFormat } from "../../objects/bare-floats.ts";
import { arrayToList } from "../../objects/cons.ts";
import {
  setStructureSlot,
  Structure,
  StructureLayout,
  structureSlot,
} from "../../objects/instance.ts";
import { lispSymbol } from "../../objects/package.ts";
import { recordToSymbol } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkRange, checkSymbol, listToArray } from "../../runtime/checks.ts";
import { definitionOf, setDefinition } from "../../runtime/definitions.ts";
import { errorOfType, simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";

const FORMATS = new Map<Value, FloatFormat>([
  [lispSymbol("double-float"), "double"],
  [lispSymbol("single-float"), "single"],
]);

function layoutNamed(name: Value): StructureLayout {
  const layout = definitionOf(checkSymbol(name), "STRUCTURE");
  return layout instanceof StructureLayout ? layout : simpleError("~s names no structure.", name);
}

function checkStructure(object: Value): Structure {
  return object instanceof Structure ? object : typeError(object, "structure-object");
}

function checkInstanceOf(object: Value, name: Value): Structure {
  if (object instanceof layoutNamed(name).construct) return object;
  if (!(object instanceof Structure && object.layout.name === name)) return typeError(object, name);
  const message = "This ~s was made before that structure was redefined with other slots.";
  return errorOfType("type-error", { datum: object, "expected-type": name }, message, name);
}

function checkSlotIndex(structure: Structure, index: Value): number {
  return checkRange(index, 0, structure.layout.slotNames.length - 1);
}

defineFunction(
  "define-structure-layout",
  "name parent slot-names &optional element-types",
  (name: Value, parent: Value, slots: Value, elementTypes: Optional) => {
    const symbol = checkSymbol(name);
    const included = parent === null ? undefined : layoutNamed(parent);
    const slotNames = listToArray(slots).map((slot) => recordToSymbol(checkSymbol(slot)));
    // An included slot is stored as its own structure's accessors expect, whatever its type here.
    const formats = listToArray(elementTypes ?? null).map((type) => FORMATS.get(type));
    const inherited = included?.slotNames.length ?? 0;
    const slotFormats = slotNames.map((_, index) =>
      index < inherited ? included?.slotFormats[index] : formats[index],
    );
    const old = definitionOf(symbol, "STRUCTURE");
    if (old instanceof StructureLayout) {
      const sameSlots =
        old.slotNames.length === slotNames.length &&
        old.slotNames.every(
          (slot, index) =>
            slot?.name === slotNames[index]?.name && old.slotFormats[index] === slotFormats[index],
        );
      if (sameSlots && old.parent === included) {
        old.slotNames = slotNames;
        return name;
      }
      old.obsolete = true;
    }
    setDefinition(
      symbol,
      "STRUCTURE",
      new StructureLayout(symbol, included, slotNames, slotFormats),
    );
    return name;
  },
);

defineFunction("make-structure", "name &rest slots", (name: Value, slots: Value[]) => {
  const { construct, slotNames } = layoutNamed(name);
  if (slots.length === slotNames.length) {
    const structure = new construct(...slots.map(() => null));
    slots.forEach((value, index) => setStructureSlot(structure, index, value));
    return structure;
  }
  return simpleError(
    "This constructor of ~s is from before it was redefined with other slots.",
    name,
  );
});

definePredicate(
  "structure-typep",
  "object name",
  (object: Value, name: Value) => object instanceof layoutNamed(name).construct,
);

function readSlot(structure: Structure, index: Value): Value {
  return structureSlot(structure, checkSlotIndex(structure, index));
}

function writeSlot(value: Value, structure: Structure, index: Value): Value {
  setStructureSlot(structure, checkSlotIndex(structure, index), value);
  return value;
}

defineFunction("structure-ref", "object name index", (object: Value, name: Value, index: Value) =>
  readSlot(checkInstanceOf(object, name), index),
);
defineFunction(
  "(setf structure-ref)",
  "value object name index",
  (value: Value, object: Value, name: Value, index: Value) =>
    writeSlot(value, checkInstanceOf(object, name), index),
);
defineFunction("structure-slot", "object index", (object: Value, index: Value) =>
  readSlot(checkStructure(object), index),
);
defineFunction(
  "(setf structure-slot)",
  "value object index",
  (value: Value, object: Value, index: Value) => writeSlot(value, checkStructure(object), index),
);

defineFunction("structure-type-name", "object", (object: Value) =>
  object instanceof Structure ? object.layout.name : null,
);
defineFunction("structure-slot-names", "name", (name: Value) =>
  arrayToList(layoutNamed(name).slotNames),
);
defineFunction("structure-parent", "name", (name: Value) => layoutNamed(name).parent?.name ?? null);

defineFunction("copy-structure", "structure", (object: Value) => {
  const structure = checkStructure(object);
  return structure.layout.copy(structure);
});
