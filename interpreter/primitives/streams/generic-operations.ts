/** What stands behind CLOSE and its kin: see `stdlib-lisp/standard/streams/specializable.lisp`. */
import { T } from "../../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { LispStream } from "./lisp-stream.ts";

function checkBuiltIn(value: Value): LispStream {
  return value instanceof LispStream ? value : typeError(value, "stream");
}

defineFunction("built-in-close", "stream abort", (stream: Value, abort: Optional) => {
  checkBuiltIn(stream).close(isTrue(abort));
  return T;
});

defineFunction("built-in-stream-element-type", "stream", (stream: Value) =>
  checkBuiltIn(stream).elementType(),
);

for (const [name, method] of [
  ["open-stream-p", "isOpen"],
  ["input-stream-p", "isInput"],
  ["output-stream-p", "isOutput"],
  ["interactive-stream-p", "isInteractive"],
] as const) {
  definePredicate(`built-in-${name}`, "stream", (stream: Value) => checkBuiltIn(stream)[method]());
}

// The build does not count this as a second definition.
defineFunction("replace-stream-function", "name function", (name: Value, replacement: Value) => {
  checkSymbol(name).fn = toFunction(replacement);
  return name;
});
