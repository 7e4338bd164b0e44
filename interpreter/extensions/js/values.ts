/** The values that the JS package passes and receives. No option of an embedder changes them. */
import { elementKinds, isVectorOf, rowMajorSet, vectorLength } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { equalp } from "../../primitives/equality/index.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { type Conversion, octetsOf } from "./conversion.ts";
import { JavaScriptObject } from "./handles.ts";
import { JsonConversion } from "./json-conversion.ts";
import { ListConversion } from "./list-conversion.ts";

/** The array that each list was copied from. A list has lost the difference of `false` and `[]`. */
const originals = new WeakMap<Cons, unknown[]>();

class PackageConversion extends ListConversion {
  /** Lisp code chooses between `js:await` and `js:then`. */
  protected override settle(result: unknown): unknown {
    return result;
  }

  /** Node's modules, and npm's, count on the methods of a `Buffer`. */
  protected override octetsToHost(octets: Uint8Array): Uint8Array {
    return Buffer.from(super.octetsToHost(octets).buffer);
  }

  /**
   * What the call writes into the copy of an octet vector goes back to the vector. They do not share
   * memory, as Lisp may refill a buffer that a stream has yet to write.
   */
  override withArguments<Result>(values: Value[], call: (args: unknown[]) => Result): Result {
    return super.withArguments(values, (args) => {
      const lent = values.flatMap((vector, index) => {
        const copy = args[index];
        return isVectorOf(vector, elementKinds.u8) && Buffer.isBuffer(copy)
          ? [{ vector, copy, before: Buffer.from(copy) }]
          : [];
      });
      const result = call(args);
      for (const { vector, copy, before } of lent) {
        if (copy.length !== before.length || copy.equals(before)) continue;
        const length = Math.min(copy.length, vectorLength(vector));
        for (let at = 0; at < length; at++) rowMajorSet(vector, at, copy[at]);
      }
      return result;
    });
  }

  override toLisp(value: unknown, open?: Set<object>): Value {
    const copy = super.toLisp(value, open);
    if (open === undefined && copy instanceof Cons && Array.isArray(value))
      originals.set(copy, value);
    return copy;
  }
}

const standard = new PackageConversion(false);
const [plain, plainWithDates] = [new JsonConversion(false), new JsonConversion(true)];

export const toJavaScript = (value: Value): unknown => standard.toHost(value);
export const toLisp = (value: unknown): Value => standard.toLisp(value);
export const toLispShallow = (value: unknown): Value => standard.toLispShallow(value);

export const withArguments: Conversion["withArguments"] = (values, call) =>
  standard.withArguments(values, call);

/** The object whose method is called. An octet vector is a `Buffer` over its own memory. */
export function toReceiver(value: Value): unknown {
  if (!isVectorOf(value, elementKinds.u8)) return toJavaScript(value);
  const { buffer, byteOffset, length } = octetsOf(value);
  return Buffer.from(buffer, byteOffset, length);
}

/** The JavaScript value that `object` stands for, as exactly as is known. */
function original(object: Value): unknown {
  const array = object instanceof Cons ? originals.get(object) : undefined;
  if (array !== undefined && equalp(object, toLisp(array))) return array;
  return object instanceof JavaScriptObject ? object.value : plain.toHost(object);
}

defineFunction("javascript-to-lisp", "object", (object: Value) =>
  object instanceof JavaScriptObject ? toLisp(object.value) : object,
);

defineFunction("javascript-to-plain-data", "object dates", (object: Value, dates: Value) =>
  (dates === null ? plain : plainWithDates).toLisp(original(object)),
);

defineFunction("javascript-from-plain-data", "data dates", (data: Value, dates: Value) => {
  const value = (dates === null ? plain : plainWithDates).toHost(data);
  return value === false || value === null ? JavaScriptObject.of(value) : toLispShallow(value);
});
