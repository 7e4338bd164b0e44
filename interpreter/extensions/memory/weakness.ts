/** EXT:GC, weak pointers and finalizers. */
import { BuiltInObject } from "../../objects/built-in.ts";
import { T } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { callLisp, simpleError, typeError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { defineBuiltInType } from "../../primitives/types/index.ts";
import { collectGarbage, isCollectable, WeakReference } from "../../runtime/weak-references.ts";

class WeakPointer extends BuiltInObject {
  readonly reference: WeakReference;

  constructor(object: Value) {
    super();
    this.reference = new WeakReference(object);
  }

  get className(): string {
    return "WEAK-POINTER";
  }
}

defineBuiltInType("weak-pointer");

defineFunction("ext:make-weak-pointer", "object", (object: Value) => new WeakPointer(object), {
  documentation: "A reference to OBJECT that does not keep it from being collected.",
});

definePredicate("ext:weak-pointer-p", "object", (object: Value) => object instanceof WeakPointer, {
  documentation: "Whether OBJECT is a weak pointer.",
});

defineValuesFunction(
  "ext:weak-pointer-value",
  "weak-pointer",
  (pointer: Value) => {
    if (!(pointer instanceof WeakPointer)) return typeError(pointer, "weak-pointer");
    const object = pointer.reference.get();
    return object === undefined ? twoValues(null, null) : twoValues(object, T);
  },
  { documentation: "The object and T, or NIL and NIL once it has been collected." },
);

interface Finalization {
  readonly reference: WeakReference;
  readonly functions: LispFunction[];
}

const FIRST_SEARCH = 1024;
const pending = new Set<Finalization>();
const finalizationOf = new WeakMap<object, Finalization>();
let nextSearch = FIRST_SEARCH;

/** A `FinalizationRegistry` would call back only from the event loop, so the references are polled. */
function runFinalizers(): void {
  nextSearch = Infinity;
  try {
    for (const finalization of pending) {
      if (finalization.reference.get() !== undefined) continue;
      pending.delete(finalization);
      for (const finalizer of finalization.functions) callLisp("call-finalizer", finalizer);
    }
  } finally {
    nextSearch = Math.max(FIRST_SEARCH, pending.size * 2);
  }
}

function finalize(object: Value, designator: Value): Value {
  const finalizer = toFunction(designator);
  if (!isCollectable(object)) return simpleError("~s is never collected.", object);
  if (pending.size >= nextSearch) runFinalizers();
  let finalization = finalizationOf.get(object);
  if (finalization === undefined) {
    finalization = { reference: new WeakReference(object), functions: [] };
    finalizationOf.set(object, finalization);
    pending.add(finalization);
  }
  finalization.functions.push(finalizer);
  return object;
}

defineFunction("ext:finalize", "object function", finalize, {
  documentation:
    "Has FUNCTION called with no arguments some time after OBJECT is collected, within a call " +
    "of EXT:GC or EXT:FINALIZE. FUNCTION must not refer to OBJECT. Returns OBJECT.",
});

function cancelFinalization(object: Value): Value {
  if (!isCollectable(object)) return object;
  const finalization = finalizationOf.get(object);
  if (finalization !== undefined) pending.delete(finalization);
  finalizationOf.delete(object);
  return object;
}

defineFunction("ext:cancel-finalization", "object", cancelFinalization, {
  documentation: "Drops the functions that EXT:FINALIZE was given for OBJECT. Returns OBJECT.",
});

defineFunction(
  "ext:gc",
  "&rest options",
  () => {
    collectGarbage();
    runFinalizers();
    return null;
  },
  {
    documentation:
      "Collects the whole heap, and runs the finalizers now due. OPTIONS, such as ECL's T or " +
      "SBCL's :FULL T, change nothing.",
  },
);
