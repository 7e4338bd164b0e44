/** `#n=` and `#n#`. A reference from inside its own object is a placeholder until that is whole. */
import { elementKinds, LispArray, rowMajorGet, rowMajorSet } from "../objects/array.ts";
import { BuiltInObject } from "../objects/built-in.ts";
import { Cons } from "../objects/cons.ts";
import { Instance, setStructureSlot, Structure, structureSlot } from "../objects/instance.ts";
import type { Integer } from "../objects/number.ts";
import type { Stream } from "../objects/stream.ts";
import type { Value } from "../objects/value.ts";
import { markOpaque, reading } from "./context.ts";
import { readerError } from "./errors.ts";
import { readObject } from "./read.ts";
import { isSuppressed } from "./variables.ts";

class Placeholder extends BuiltInObject {
  used = false;
  /** The object, once it is whole. */
  object: Value | undefined = undefined;

  get className(): string {
    return "T";
  }
}

/** Replacement waits until every placeholder in use has its object, so no part is walked twice. */
export class Labels {
  readonly placeholders = new Map<Integer, Placeholder>();
  /** The number of placeholders that are in use and have no object yet. */
  unfinished = 0;
  /** Objects that may still hold placeholders, and those known to hold none. */
  readonly pending: Value[] = [];
  readonly seen = new Set<Value>();
}

function resolve(object: Value): Value {
  while (object instanceof Placeholder && object.object !== undefined) object = object.object;
  return object;
}

function replacePlaceholders({ pending, seen }: Labels): void {
  const visit = (part: Value): Value => {
    if (part instanceof Placeholder) return resolve(part);
    if (typeof part === "object" && part !== null && !seen.has(part)) {
      seen.add(part);
      pending.push(part);
    }
    return part;
  };
  for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
    if (object instanceof Cons) {
      object.car = visit(object.car);
      object.cdr = visit(object.cdr);
    } else if (Array.isArray(object)) {
      for (let index = 0; index < object.length; index++) object[index] = visit(object[index]);
    } else if (object instanceof LispArray && object.kind === elementKinds.t) {
      for (let index = 0; index < object.size; index++) {
        rowMajorSet(object, index, visit(rowMajorGet(object, index)));
      }
    } else if (object instanceof Structure) {
      for (let index = 0; index < object.layout.slotNames.length; index++) {
        setStructureSlot(object, index, visit(structureSlot(object, index)));
      }
    } else if (object instanceof Instance) {
      const { slots } = object;
      slots.forEach((slot, index) => {
        if (slot !== undefined) slots[index] = visit(slot);
      });
    }
  }
}

export function readLabelDefinition(
  stream: Stream,
  _code: number,
  label: Integer | null,
): Value | undefined {
  if (isSuppressed()) return undefined;
  if (label === null) return readerError(stream, 2, "#= needs a number, as in #1=.");
  const { context } = reading;
  const labels = (context.labels ??= new Labels());
  if (labels.placeholders.has(label))
    readerError(stream, 1, "The label #~d= is defined twice.", label);
  const placeholder = new Placeholder();
  labels.placeholders.set(label, placeholder);
  const commasBefore = context.commaCount;
  const object = readObject(stream);
  if (object === placeholder) readerError(stream, 1, "#~d= labels nothing but itself.", label);
  if (context.backquoteDepth <= 0 || context.commaCount === commasBefore) markOpaque(object);
  else if (placeholder.used) {
    readerError(stream, 1, "#~d= makes a backquote template with commas circular.", label);
  }
  placeholder.object = object;
  if (placeholder.used) {
    labels.pending.push(object);
    if (--labels.unfinished === 0) replacePlaceholders(labels);
  }
  return object;
}

export function readLabelReference(stream: Stream, _code: number, label: Integer | null): Value {
  if (isSuppressed()) return null;
  if (label === null) return readerError(stream, 2, "## needs a number, as in #1#.");
  const { labels } = reading.context;
  const placeholder = labels?.placeholders.get(label);
  if (labels === undefined || placeholder === undefined) {
    return readerError(stream, 1, "No #~d= comes before #~:*~d#.", label);
  }
  const object = resolve(placeholder);
  if (object instanceof Placeholder && !object.used) {
    object.used = true;
    labels.unfinished++;
  }
  return object;
}
