/** The kernel's part of compiler warnings. The conditions are in `stdlib-lisp/standard/evaluation/`. */
import { compilation, type Source, withCompilation } from "../../compiler/compilation.ts";
import { NULL_ENVIRONMENT } from "../../compiler/environment.ts";
import { evaluate, evaluateSource } from "../../compiler/top-level.ts";
import { announceFunction } from "../../compiler/warnings/names.ts";
import { currentPlace } from "../../compiler/warnings/places.ts";
import { withNewUnit, withReview } from "../../compiler/warnings/reviewing.ts";
import { openUnit } from "../../compiler/warnings/unit.ts";
import { Cons, list } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import { lisp } from "../../objects/template.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { readSourceForm } from "../../reader/index.ts";
import { listToArray } from "../../runtime/checks.ts";
import { checkFunctionName, toFunction } from "../../runtime/functions.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { inputStream } from "../streams/index.ts";

defineValuesFunction(
  "call-with-compilation-unit",
  "function &key override",
  (designator: Value, override: Optional) => {
    const body = toFunction(designator);
    return openUnit() !== undefined && !isTrue(override) ? body() : withNewUnit(() => body());
  },
);

// The function for a lambda expression. Warnings have a place only if the source has it written out.
defineFunction("compile-reviewing", "expression", (expression: Value) => {
  const { source } = compilation;
  const written = expression instanceof Cons && source?.positions.has(expression) === true;
  const compile = (): Value => {
    if (written) compilation.position = source.positions.get(expression);
    return evaluate(lisp`#'${expression}`, NULL_ENVIRONMENT);
  };
  return withReview("thorough", () =>
    withCompilation(written ? source : undefined, false, compile),
  );
});

const typedSources = new WeakMap<Cons, Source>();

// Like READ, which gives the stream at its end, and keeps the form's positions for EVAL-REVIEWING.
defineFunction("read-with-positions", "stream", (stream: Value) => {
  const next = readSourceForm(inputStream(stream));
  if (next?.form instanceof Cons) typedSources.set(next.form, { ...next, file: "" });
  return next === undefined ? stream : next.form;
});

// EVAL with the warnings of COMPILE, for a form that somebody has typed.
defineValuesFunction("eval-reviewing", "form", (form: Value) => {
  const source = form instanceof Cons ? typedSources.get(form) : undefined;
  return withReview("thorough", () => evaluateSource(form, source));
});

// A list of the file, line and column of the form that is being compiled, or NIL.
defineFunction("compilation-place", "", () => {
  const place = currentPlace();
  return place ? list(makeString(place.file), place.position.line, place.position.column) : null;
});

// Tells the compilation unit, if there is one, that these functions are being defined.
defineFunction(
  "announce-functions",
  "names &optional lambda-list",
  (names: Value, lambdaList: Optional) => {
    const definition = lambdaList === undefined ? undefined : { lambdaList };
    for (const name of listToArray(names)) announceFunction(checkFunctionName(name), definition);
    return null;
  },
);
