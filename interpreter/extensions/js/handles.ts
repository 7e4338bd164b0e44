/** How an object that has no counterpart on the other side travels there and back. */
import { inspect } from "node:util";
import { BuiltInObject } from "../../objects/built-in.ts";
import { Ratio } from "../../objects/number.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { toDouble } from "../../primitives/numbers/index.ts";
import { nativePath, Pathname } from "../../primitives/pathnames/index.ts";
import { printToText } from "../../printer/index.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { withBinding } from "../../runtime/variables.ts";

const wrappers = new WeakMap<object, JavaScriptObject>();

/** A JavaScript value, in Lisp. */
export class JavaScriptObject extends BuiltInObject {
  readonly value: unknown;

  private constructor(value: unknown) {
    super();
    this.value = value;
  }

  /** One object always has the same wrapper, so EQ works on it. */
  static of(value: unknown): JavaScriptObject {
    if (typeof value !== "object" || value === null) return new JavaScriptObject(value);
    let wrapper = wrappers.get(value);
    if (wrapper === undefined) wrappers.set(value, (wrapper = new JavaScriptObject(value)));
    return wrapper;
  }

  get className(): string {
    return "JAVASCRIPT-OBJECT";
  }

  override describe(): string {
    const { value } = this;
    if (value instanceof Error) return `${value.name}: ${value.message}`;
    const text = inspect(value, {
      depth: 0,
      breakLength: Infinity,
      maxArrayLength: 8,
      maxStringLength: 40,
    });
    return text.length > 100 ? `${text.slice(0, 97)}...` : text;
  }
}

const handles = new WeakMap<object, LispObject>();

/** A Lisp object, in JavaScript. */
export class LispObject {
  readonly #value: Value;

  protected constructor(value: Value) {
    this.#value = value;
  }

  static of(value: Value & object): LispObject {
    let handle = handles.get(value);
    if (handle === undefined) {
      handle = value instanceof Pathname ? new PathnameHandle(value) : new LispObject(value);
      handles.set(value, handle);
    }
    return handle;
  }

  static contents(handle: LispObject): Value {
    return handle.#value;
  }

  toString(): string {
    return withBinding(lispSymbol("*print-circle*"), T, () => printToText(this.#value, true));
  }

  /** A ratio takes part in arithmetic as the nearest number. */
  valueOf(): unknown {
    return this.#value instanceof Ratio ? toDouble(this.#value) : this;
  }

  toJSON(): string {
    return this.toString();
  }

  [inspect.custom](): string {
    return this.toString();
  }
}

/** It has the properties by which Node knows a `file:` URL, so `fs` takes it for a path. */
class PathnameHandle extends LispObject {
  readonly protocol = "file:";
  readonly hostname = "";

  get href(): string {
    return this.url().href;
  }

  get pathname(): string {
    return this.url().pathname;
  }

  private url(): URL {
    return nodeModule("node:url").pathToFileURL(nativePath(LispObject.contents(this)));
  }
}

/** The mark of what the package's `keyword` makes, which belongs to no one instance. */
const KEYWORD_NAME = Symbol.for("cleat.keyword");

export function keywordBehind(value: unknown): Value | undefined {
  const name: unknown = typeof value === "object" ? Reflect.get(Object(value), KEYWORD_NAME) : null;
  return typeof name === "string" ? keyword(name) : undefined;
}
