import { makeRoot } from "./root.ts";

/** An object that TypeScript implements: a package, a hash table, a stream, a foreign pointer. */
export abstract class BuiltInObject {
  /** The name of the object's class in CLEAT-CORE, which uses COMMON-LISP: `"HASH-TABLE"`. */
  abstract get className(): string;

  /** What the printer shows after the class name in `#<CLASS-NAME ...>`. */
  describe(): string {
    return "";
  }
}

makeRoot(BuiltInObject);
