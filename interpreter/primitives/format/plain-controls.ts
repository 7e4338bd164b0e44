/**
 * Most control strings have nothing but text, ~A, ~S, ~D, ~% and ~&. A compiled call with such a
 * literal, and the right number of arguments, is printed here in one piece.
 */
import { isInteger } from "../../objects/number.ts";
import { LispString, makeString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { Output } from "../../printer/output.ts";
import { PRINT_BASE, PRINT_RADIX } from "../../printer/variables.ts";
import { printEscaping } from "../../printer/write.ts";
import { checkString } from "../../runtime/checks.ts";
import { callLisp } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { withBindings } from "../../runtime/variables.ts";
import { outputStream } from "../streams/index.ts";
import { LispStream } from "../streams/lisp-stream.ts";

/** A piece of a control string is its text, or a directive's place in this list. */
const DIRECTIVES = ["~&", "~A", "~S", "~D"];
const [FRESH_LINE, AESTHETIC, STANDARD] = [0, 1, 2];

/** The pieces, or NIL if the control string needs the whole of FORMAT. */
function plainPieces(control: Value, argumentCount: Value): Value {
  const text = checkString(control);
  if (/~(?![asd%&])/i.test(text)) return null;
  const parts = text.replaceAll("~%", "\n").split(/(~.)/);
  const pieces = parts
    .filter((part) => part !== "")
    .map((part) => (part[0] === "~" ? DIRECTIVES.indexOf(part.toUpperCase()) : makeString(part)));
  const consuming = pieces.filter((piece) => typeof piece === "number" && piece !== FRESH_LINE);
  return consuming.length === argumentCount ? pieces : null;
}

function printInDecimal(object: Value, output: Output): void {
  if (isInteger(object)) return output.write(`${object}`);
  const bindings = [
    [PRINT_BASE, 10],
    [PRINT_RADIX, null],
  ] as const;
  withBindings(bindings, () => printEscaping(object, output, false));
}

function printPieces(pieces: readonly Value[], args: readonly Value[], output: Output): void {
  let next = 0;
  for (const piece of pieces) {
    if (piece instanceof LispString) output.write(piece.toString());
    else if (piece === AESTHETIC) printEscaping(args[next++], output, false);
    else if (piece === STANDARD) printEscaping(args[next++], output, true);
    else if (piece === FRESH_LINE) outputStream(output.lispStream()).freshLine();
    else printInDecimal(args[next++], output);
  }
}

function formatPlainly(destination: Value, control: Value, pieces: Value[], args: Value[]): Value {
  if (destination === null) {
    const output = new Output(undefined);
    printPieces(pieces, args, output);
    return makeString(output.takeText());
  }
  const stream = destination === T ? outputStream(null) : destination;
  // A Gray stream's methods see each piece by itself.
  if (!(stream instanceof LispStream && stream.object === stream)) {
    return callLisp("format", destination, control, ...args);
  }
  const output = new Output(stream);
  printPieces(pieces, args, output);
  output.flush();
  return null;
}

defineFunction("plain-control-pieces", "control argument-count", plainPieces);
defineFunction("format-plainly", "destination control pieces &rest arguments", formatPlainly);
