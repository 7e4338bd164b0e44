/**
 * Most control strings have nothing but text, ~A, ~S, ~C, ~%, ~&, integers in fields of a fixed
 * width, and lists as in `~{~A~^, ~}`. A compiled call with such a literal,
 * and the right number of arguments, is printed here in one piece.
 */
import { Character } from "../../objects/character.ts";
import { Cons, properLength } from "../../objects/cons.ts";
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

/**
 * A piece of a control string is its text, a directive's place in `DIRECTIVES`, or a vector that
 * begins with one of the later codes. Pieces are Lisp data, as compiled files hold them.
 */
type Piece = LispString | number | IntegerField | Iteration;
type IntegerField = [code: typeof INTEGER, radix: number, width: number, padding: LispString];
type Iteration = [code: typeof ITERATION, directive: number, ...texts: LispString[]];

const DIRECTIVES = ["~&", "~A", "~S", "~C"];
const [FRESH_LINE, AESTHETIC, STANDARD, CHARACTER] = [0, 1, 2, 3];
const INTEGER = 4;
const ITERATION = 5;
const RADIXES: Record<string, number> = { B: 2, O: 8, D: 10, X: 16 };

const PIECE =
  /([^~]+)|(~[&asc])|~(?:(\d{1,3})(?:,'([ -}]))?)?([bodx])|~\{([^~]*)(~[as])([^~]*)(?:~\^([^~]*))?~\}/giy;

function pieceOf(match: (string | undefined)[]): Piece {
  const [, text, simple, width, padding, radix, before, inner, after, between] = match;
  if (text !== undefined) return makeString(text);
  const directive = DIRECTIVES.indexOf((simple ?? inner ?? "").toUpperCase());
  if (simple !== undefined) return directive;
  if (radix === undefined)
    return [ITERATION, directive, ...[before, after, between].map((one) => makeString(one ?? ""))];
  return [INTEGER, RADIXES[radix.toUpperCase()], Number(width ?? 0), makeString(padding ?? " ")];
}

/** The pieces, or NIL if the control string needs the whole of FORMAT. */
function plainPieces(control: Value, argumentCount: Value): Value {
  const text = checkString(control).replaceAll("~%", "\n");
  const matches = [...text.matchAll(PIECE)];
  // A newline after a tilde, which `~~%` has just become too, matches nothing.
  if (matches.reduce((length, [whole]) => length + whole.length, 0) < text.length) return null;
  const pieces = matches.map(pieceOf);
  return pieces.filter(consumes).length === argumentCount ? pieces : null;
}

function consumes(piece: Piece): boolean {
  return !(piece instanceof LispString) && piece !== FRESH_LINE;
}

/** An argument that does not is left to the whole of FORMAT, which reports it. */
function argumentsFit(pieces: readonly Piece[], args: readonly Value[]): boolean {
  let next = 0;
  for (const piece of pieces) {
    if (!consumes(piece)) continue;
    const argument = args[next++];
    if (piece === CHARACTER && !(argument instanceof Character)) return false;
    if (Array.isArray(piece) && piece[0] === ITERATION && properLength(argument) === undefined)
      return false;
  }
  return true;
}

function printField(field: IntegerField, object: Value, output: Output): void {
  const radix = field[1];
  if (isInteger(object)) {
    const digits = radix === 10 ? `${object}` : object.toString(radix).toUpperCase();
    const width = field[2];
    return output.write(width > digits.length ? digits.padStart(width, `${field[3]}`) : digits);
  }
  const bindings = [
    [PRINT_BASE, radix],
    [PRINT_RADIX, null],
  ] as const;
  withBindings(bindings, () => printEscaping(object, output, false));
}

function printEach(iteration: Iteration, list: Value, output: Output): void {
  const [before, after, between] = [`${iteration[2]}`, `${iteration[3]}`, `${iteration[4]}`];
  for (let rest = list; rest instanceof Cons; rest = rest.cdr) {
    output.write(before);
    printEscaping(rest.car, output, iteration[1] === STANDARD);
    output.write(rest.cdr === null ? after : after + between);
  }
}

function printPieces(pieces: readonly Piece[], args: readonly Value[], output: Output): void {
  let next = 0;
  for (const piece of pieces) {
    if (piece instanceof LispString) output.write(piece.toString());
    else if (piece === AESTHETIC) printEscaping(args[next++], output, false);
    else if (piece === STANDARD) printEscaping(args[next++], output, true);
    else if (piece === FRESH_LINE) outputStream(output.lispStream()).freshLine();
    else if (typeof piece === "number") output.write((args[next++] as Character).text);
    else if (piece[0] === INTEGER) printField(piece, args[next++], output);
    else printEach(piece, args[next++], output);
  }
}

function formatPlainly(destination: Value, control: Value, pieces: Piece[], args: Value[]): Value {
  if (!argumentsFit(pieces, args)) return callLisp("format", destination, control, ...args);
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
