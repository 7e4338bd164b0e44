/** The primitives under the JS package, by which Lisp code reaches JavaScript. */
import { resolve } from "node:path";
import { isString, stringText } from "../../objects/array.ts";
import { lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { nativePath, Pathname } from "../../primitives/pathnames/index.ts";
import { defineBuiltInType } from "../../primitives/types/index.ts";
import { checkString } from "../../runtime/checks.ts";
import { programError, simpleError, typeError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { requireCapability } from "../../runtime/host.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { defineConstant, defineVariable, symbolValue } from "../../runtime/variables.ts";
import { boundary, conditionFor, enterLisp, leaveLisp } from "./boundary.ts";
import { JavaScriptObject } from "./handles.ts";
import { toJavaScript, toLisp, toLispShallow, toReceiver, withArguments } from "./values.ts";

const KEEP_OBJECTS = defineVariable("*keep-javascript-objects*", null);

defineBuiltInType("JAVASCRIPT-OBJECT");

export function run<Result>(body: () => Result): Result {
  requireCapability("js");
  boundary.beforeJavaScript();
  return leaveLisp(body);
}

export function converted(body: () => unknown): Value {
  const result = run(body);
  return KEEP_OBJECTS.value === null ? toLisp(result) : toLispShallow(result);
}

function convertAll(values: Value[]): unknown[] {
  return values.map((value) => toJavaScript(value));
}

/** A symbol stands for its name in camel case: `:max-age` is `maxAge`. */
function propertyKey(key: Value): PropertyKey {
  if (typeof key === "number") return key;
  if (isString(key)) return stringText(key);
  if (key instanceof JavaScriptObject && typeof key.value === "symbol") return key.value;
  if (!(key instanceof LispSymbol))
    return typeError(key, "(or string integer (and symbol (not null)))");
  return key.name.toLowerCase().replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The value as something that has properties. */
function receiver(object: Value, key: Value): unknown {
  const target = toReceiver(object);
  if (target !== null && target !== undefined) return target;
  return simpleError("~s has no JavaScript properties, so it has no ~s.", object, key);
}

defineFunction("javascript-globals", "", () => converted(() => globalThis));

defineConstant("+javascript-false+", JavaScriptObject.of(false));
defineConstant("+javascript-undefined+", JavaScriptObject.of(undefined));

defineFunction("javascript-property", "object key", (object: Value, key: Value) => {
  const [target, name] = [receiver(object, key), propertyKey(key)];
  return converted(() => Reflect.get(Object(target), name));
});

defineFunction(
  "(setf javascript-property)",
  "value object key",
  (value: Value, object: Value, key: Value) => {
    const [target, name, item] = [receiver(object, key), propertyKey(key), toJavaScript(value)];
    if (!(object instanceof JavaScriptObject) && typeof object !== "function") {
      simpleError(
        "~s is a Lisp object, so a property set on its JavaScript copy would be lost.",
        object,
      );
    }
    if (!run(() => Reflect.set(Object(target), name, item)))
      simpleError("The property ~s of ~s cannot be set.", key, object);
    return value;
  },
);

defineFunction(
  "javascript-call",
  "object key &rest arguments",
  (object: Value, key: Value, args: Value[]) => {
    const [target, name] = [receiver(object, key), propertyKey(key)];
    return withArguments(args, (items) =>
      converted(() => {
        const method: unknown = Reflect.get(Object(target), name);
        if (typeof method !== "function")
          throw new TypeError(`${String(name)} is not a method of this object`);
        return Reflect.apply(method, target, items);
      }),
    );
  },
);

// A new array or map is made in order to be used as an object, so it is never copied.
defineFunction(
  "javascript-new",
  "constructor &rest arguments",
  (constructor: Value, args: Value[]) => {
    const [target, items] = [toJavaScript(constructor), convertAll(args)];
    if (typeof target !== "function") return typeError(constructor, "function");
    return toLispShallow(run(() => Reflect.construct(target, items)));
  },
);

defineFunction("javascript-object-literal", "&rest properties", (properties: Value[]) => {
  if (properties.length % 2 !== 0) programError("JS:OBJECT was given a key without a value.");
  const keys = properties.filter((_, index) => index % 2 === 0).map(propertyKey);
  const entries = keys.map((key, index) => [key, toJavaScript(properties[2 * index + 1])]);
  return converted(() => Object.fromEntries(entries));
});

defineFunction("javascript-array-literal", "&rest items", (items: Value[]) => {
  const array = convertAll(items);
  return JavaScriptObject.of(run(() => array));
});

defineFunction("javascript-typeof", "object", (object: Value) =>
  makeString(typeof toJavaScript(object)),
);

/** The file from which the name of a module is resolved. */
export function requiringFile(): string {
  const loading = symbolValue(lispSymbol("*load-truename*"));
  return loading === null ? (boundary.script ?? resolve("script.lisp")) : nativePath(loading);
}

defineFunction("javascript-require", "name", (name: Value) => {
  const [id, from] = [
    name instanceof Pathname ? nativePath(name) : checkString(name),
    requiringFile(),
  ];
  return converted(() => nodeModule("node:module").createRequire(from)(id));
});

defineFunction(
  "javascript-then",
  "promise on-value on-error",
  (promise: Value, onValue: Value, onError: Value) => {
    const continuation = (
      designator: Value,
      convert: (outcome: unknown) => Value,
    ): ((outcome: unknown) => unknown) | undefined => {
      if (designator === null) return undefined;
      const fn: LispFunction = toFunction(designator);
      return (outcome: unknown): unknown =>
        enterLisp(false, () => toJavaScript(fn(convert(outcome))));
    };
    const [source, fulfilled, rejected] = [
      toJavaScript(promise),
      continuation(onValue, toLisp),
      continuation(onError, conditionFor),
    ];
    return converted(() => Promise.resolve(source).then(fulfilled, rejected));
  },
);
