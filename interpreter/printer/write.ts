/** WRITE and its kin, and what the rest of the library needs of the printer. */
import { isFloat } from "../objects/number.ts";
import { lispSymbol } from "../objects/package.ts";
import type { Stream } from "../objects/stream.ts";
import { LispString, makeString } from "../objects/string.ts";
import { type LispSymbol, T } from "../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../objects/value.ts";
import { outputStream } from "../primitives/streams/index.ts";
import { checkIndex } from "../runtime/checks.ts";
import { simpleError, typeError } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../runtime/primitives.ts";
import { noValues, twoValues } from "../runtime/values.ts";
import { withBinding, withBindings } from "../runtime/variables.ts";
import { isBackquoteSyntax } from "./backquote.ts";
import { LONG_LIST, refuseEndlessList, printBlockWithLabel } from "./circle.ts";
import { numberText, shortestDigits } from "./numbers.ts";
import {
  isDottedTail,
  isLevelReached,
  isPlainAtom,
  printObject,
  printPlain,
  printUgly,
} from "./objects.ts";
import { Output } from "./output.ts";
import { printUnreadably } from "./unreadable.ts";
import {
  isReadably,
  limitIn,
  PRINT_ESCAPE,
  PRINT_LENGTH,
  PRINT_LINES,
  PRINT_PRETTY,
  PRINT_READABLY,
} from "./variables.ts";
import { bindSpecial, specials, unbindTo } from "../runtime/bindings.ts";

/** As PRIN1 or PRINC does. */
export function printEscaping(object: Value, output: Output, escape: boolean): void {
  if (isPlainAtom(object)) {
    if (typeof object === "number") return output.write(numberText(object));
    if (object instanceof LispString && !escape) return output.write(object.toString());
  }
  const outerEscape = PRINT_ESCAPE.value;
  const outerReadably = PRINT_READABLY.value;
  const outer = specials.innermost;
  try {
    bindSpecial(PRINT_ESCAPE, escape ? T : null);
    if (!escape) bindSpecial(PRINT_READABLY, null);
    printObject(object, output);
  } finally {
    PRINT_ESCAPE.value = outerEscape;
    if (!escape) PRINT_READABLY.value = outerReadably;
    unbindTo(outer);
  }
}

/** PRIN1-TO-STRING or PRINC-TO-STRING. */
export function printToText(object: Value, escape: boolean): string {
  const output = new Output(undefined);
  printEscaping(object, output, escape);
  return output.takeText();
}

/** WRITE. With `escape`, it is PRIN1 or PRINC. */
export function writeObject(object: Value, stream: Stream, escape?: boolean): Value {
  const output = new Output(stream);
  if (escape === undefined) printObject(object, output);
  else printEscaping(object, output, escape);
  output.flush();
  return object;
}

const WRITE_KEYS =
  "array base case circle escape gensym length level lines miser-width pprint-dispatch pretty " +
  "radix readably right-margin";
const WRITE_VARIABLES = WRITE_KEYS.split(" ").map((key) => lispSymbol(`*print-${key}*`));

function withSettings<Result>(settings: Optional[], body: () => Result): Result {
  const bindings: [LispSymbol, Value][] = [];
  settings.forEach((value, index) => {
    if (value !== undefined) bindings.push([WRITE_VARIABLES[index], value]);
  });
  return withBindings(bindings, body);
}

defineFunction(
  "write",
  `object &key stream ${WRITE_KEYS}`,
  (object: Value, stream: Optional, ...settings: Optional[]) =>
    withSettings(settings, () => writeObject(object, outputStream(stream))),
);

defineFunction(
  "write-to-string",
  `object &key ${WRITE_KEYS}`,
  (object: Value, ...settings: Optional[]) => {
    const output = new Output(undefined);
    withSettings(settings, () => printObject(object, output));
    return makeString(output.takeText());
  },
  { returns: "simple-string" },
);

for (const [name, escape] of [
  ["prin1", true],
  ["princ", false],
] as const) {
  defineFunction(name, "object &optional stream", (object: Value, stream: Optional) =>
    writeObject(object, outputStream(stream), escape),
  );
  const toString = (object: Value): Value => makeString(printToText(object, escape));
  defineFunction(`${name}-to-string`, "object", toString, { returns: "simple-string" });
}

defineFunction("print", "object &optional stream", (object: Value, designator: Optional) => {
  const stream = outputStream(designator);
  stream.writeText("\n");
  writeObject(object, stream, true);
  stream.writeText(" ");
  return object;
});

defineValuesFunction("pprint", "object &optional stream", (object: Value, designator: Optional) => {
  const stream = outputStream(designator);
  stream.writeText("\n");
  withBinding(PRINT_PRETTY, T, () => writeObject(object, stream, true));
  return noValues();
});

function printTo(stream: Value, print: (output: Output) => void): null {
  const output = new Output(outputStream(stream));
  print(output);
  output.flush();
  return null;
}

for (const [name, print] of [
  ["output-object", printObject],
  ["output-ugly-object", printUgly],
  ["output-plain-object", printPlain],
] as const) {
  defineFunction(name, "object stream", (object: Value, stream: Value) => {
    const output = new Output(outputStream(stream));
    print(object, output);
    output.flush();
    return object;
  });
}

defineFunction(
  "call-printing-unreadably",
  "object stream function &key type identity",
  (object: Value, stream: Value, fn: Value, type: Optional, identity: Optional) =>
    printTo(stream, (output) => {
      const body = (): void => {
        output.flush();
        toFunction(fn)();
      };
      printUnreadably(
        object,
        output,
        isTrue(type),
        isTrue(identity),
        fn === null ? undefined : body,
      );
    }),
);

defineFunction(
  "call-with-circle-check",
  "object stream function",
  (object: Value, stream: Value, fn: Value) =>
    printTo(stream, (output) =>
      printBlockWithLabel(object, output, (_, target) => toFunction(fn)(target.lispStream())),
    ),
);

/** For the pretty printer, before each element. A limit on lines also ends a list. */
defineFunction("check-list-end", "remaining count", (remaining: Value, count: Value) => {
  if (count === LONG_LIST && (PRINT_LINES.value === null || isReadably()))
    refuseEndlessList(remaining);
  return null;
});

definePredicate("dotted-tail-p", "tail", isDottedTail);
definePredicate("backquote-syntax-p", "object", isBackquoteSyntax);
definePredicate("print-level-reached-p", "", isLevelReached);
definePredicate("print-length-reached-p", "count", (count: Value) => {
  return checkIndex(count) >= limitIn(PRINT_LENGTH);
});

defineValuesFunction("shortest-digits", "float", (float: Value) => {
  if (!isFloat(float)) return typeError(float, "float");
  if (!Number.isFinite(float.value)) simpleError("~a has no digits.", float);
  const { digits, exponent } = shortestDigits(float);
  return twoValues(makeString(digits), exponent);
});
