/**
 * A value that stays with an object for as long as that lives. A slot would show in programs that go
 * through a class's slots, and a weak table costs more than reading the object's row does.
 */
import { defineFunction, typeError, type Value } from "../interpreter/api.ts";

/** What a constructor returns is `this` in that of a subclass, and is given its private fields. */
const Host = function (object: object) {
  return object;
} as unknown as new (object: object) => object;

class Attachment extends Host {
  #value: Value = null;

  static get(object: object): Value {
    return #value in object ? object.#value : null;
  }

  static set(object: object, value: Value): void {
    (#value in object ? object : new Attachment(object)).#value = value;
  }
}

function checkObject(value: Value): object {
  return (typeof value === "object" && value !== null) || typeof value === "function"
    ? value
    : typeError(value, "standard-object");
}

defineFunction("sql-attachment", "object", (object: Value) => Attachment.get(checkObject(object)));

defineFunction("sql-attach", "object value", (object: Value, value: Value) => {
  Attachment.set(checkObject(object), value);
  return value;
});
