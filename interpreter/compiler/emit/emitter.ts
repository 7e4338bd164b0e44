/** The state of code generation for one top-level form: its output, names and constants. */
import type { SourcePosition } from "../../objects/stream.ts";
import type { Value } from "../../objects/value.ts";
import { markPosition } from "../linking/positions.ts";
import type { Constant } from "../linking/unit.ts";
import type { Block, Lambda, LocalFunction, Tagbody, Variable } from "../tree.ts";
import {
  bareFormat,
  type Destination,
  FLOAT_CLASSES,
  type Expression,
  fixed,
  numberLiteral,
  type Representation,
} from "./expression.ts";
import { preferredName, variableStem } from "./names.ts";

/** Statements. An array inside is a place that was kept open, or code that was made elsewhere. */
export type Lines = (string | Lines)[];

/** The name of an exit point, and the label of the `try` whose `finally` receives its exit. */
export interface ExitTarget {
  readonly name: string;
  readonly label: string;
}

export interface Captured<Result> {
  readonly lines: Lines;
  readonly ended: boolean;
  readonly result: Result;
}

/** The state of one JavaScript function. Each has a scratch variable, `t`. */
export class Frame {
  readonly lambda: Lambda;
  lines: Lines = [];
  /** How many statements have been emitted, to tell whether a form needed any. */
  statements = 0;
  /** Whether the last statement never lets control through. */
  ended = false;
  /** How many `try` statements enclose the code, which is then in no tail position. */
  protection = 0;
  /** Whether to call out rather than open-code, as speed does not matter here. */
  compact: boolean;
  /** The exit points of this function that enclose the code, outermost first. */
  readonly exits: ExitTarget[] = [];
  /** The condition on which the caller takes an exit as the function's result. */
  mayReturnExit = "false";
  /** How many CATCH forms of this function enclose the code. */
  catches = 0;
  /** The label that a self tail call continues, once there is one. */
  restart: string | undefined = undefined;

  constructor(lambda: Lambda, compact: boolean) {
    this.lambda = lambda;
    this.compact = compact;
  }
}

export interface BlockTarget {
  readonly label: string;
  readonly destination: Destination;
  readonly exit: string;
  /** How many statements break to the label. */
  breaks: number;
}

export interface TagbodyTarget {
  /** The statement that goes to a segment from within the function. */
  jump(segment: number): string;
  readonly exit: string;
}

export class Emitter {
  frame: Frame;
  readonly constants = new Map<string, Constant>();
  readonly variables = new Map<Variable, Expression>();
  /** Rest parameters that are still a JavaScript array, and its name. */
  readonly restArrays = new Map<Variable, string>();
  readonly functions = new Map<LocalFunction, string>();
  readonly blocks = new Map<Block, BlockTarget>();
  readonly tagbodies = new Map<Tagbody, TagbodyTarget>();
  /** Whether functions that make calls poll for interrupts, as loops always do. */
  readonly pollsCalls: boolean;
  private readonly constantNames = new Map<string, Map<unknown, string>>();
  private names = 0;

  constructor(root: Lambda, pollsCalls: boolean) {
    this.frame = new Frame(root, true);
    this.pollsCalls = pollsCalls;
  }

  /** A name for a temporary or a label, which nothing else in the unit has. */
  newName(hint: string): string {
    return `${hint.toLowerCase()}$${this.names++}`;
  }

  /** A name for a Lisp variable or a local function: see `names.ts`. */
  variableName(name: string): string {
    if (name === "") return this.newName("V");
    return `${variableStem(name)}_${this.names++}`;
  }

  line(statement: string): void {
    this.frame.lines.push(statement);
    this.frame.statements++;
    this.frame.ended = false;
  }

  /** Emits a statement that transfers control, unless nothing can reach it. */
  jump(statement: string): void {
    if (!this.frame.ended) this.line(statement);
    this.frame.ended = true;
  }

  /** Takes back the last statement if it is this jump, which goes where control would anyway. */
  retract(statement: string): boolean {
    const { lines } = this.frame;
    if (lines[lines.length - 1] !== statement) return false;
    lines.pop();
    this.frame.ended = false;
    return true;
  }

  append({ lines, ended }: Captured<unknown>): void {
    if (lines.length === 0) return;
    // The last statement stays in sight of `retract`.
    this.frame.lines.push(lines.slice(0, -1), lines[lines.length - 1]);
    this.frame.statements++;
    this.frame.ended = ended;
  }

  /** A place in the output that can be filled later. */
  reserve(): Lines {
    const place: Lines = [];
    this.frame.lines.push(place);
    return place;
  }

  /** Runs `body`, and gives the statements that it emits to the caller instead. */
  capture<Result>(body: () => Result): Captured<Result> {
    const { frame } = this;
    const { lines: outer, statements: before, ended: endedBefore } = frame;
    const lines = (frame.lines = []);
    frame.ended = false;
    const result = body();
    const { ended } = frame;
    frame.lines = outer;
    frame.ended = endedBefore;
    return { lines: frame.statements === before ? [] : lines, ended, result };
  }

  /** Emits `head {`, the body and `}`. */
  braced(head: string, body: () => void): void {
    this.line(`${head} {`);
    body();
    this.line("}");
  }

  /** Emits `try { body }`, for the caller to follow with its handler. */
  protect(body: () => void, label = ""): void {
    this.frame.protection++;
    this.braced(label === "" ? "try" : `${label}: try`, body);
    this.frame.protection--;
  }

  poll(): void {
    // The library, whose calls do not poll, also keeps its turn.
    const poll = this.pollsCalls ? "serviceInterrupt" : "pollInterrupts";
    this.line(`if (interruptFlag[0] !== 0) ${poll}();`);
  }

  /** Evaluates the expression now, into a name. `place` puts that at an earlier point. */
  hold(expression: Expression, place?: Lines): Expression {
    if (expression.stability === "fixed") return expression;
    const name = this.newName("V");
    (place ?? this.frame.lines).push(`const ${name} = ${expression.code};`);
    this.frame.statements++;
    return fixed(name, expression.representation);
  }

  /** The name of a constant. Constants of one `group` with the same key are shared. */
  link(constant: Constant, group: string, key: unknown): string {
    let names = this.constantNames.get(group);
    if (names === undefined) this.constantNames.set(group, (names = new Map()));
    let name = names.get(key);
    if (name === undefined) {
      const preferred = preferredName(constant);
      name = this.constants.has(preferred) ? `${preferred}$${this.names++}` : preferred;
      this.constants.set(name, constant);
      names.set(key, name);
    }
    return name;
  }

  literal(value: Value): string {
    if (value === null) return "null";
    if (typeof value === "number") return numberLiteral(value);
    if (typeof value === "bigint") return `(${value}n)`;
    return this.link({ kind: "object", value }, "object", value);
  }

  /** The code of an expression in another representation. The types must allow it. */
  convert(expression: Expression, wanted: Representation): string {
    const { code, representation } = expression;
    const format = bareFormat(wanted);
    if (representation === wanted || (format && format === bareFormat(representation))) return code;
    const object = this.box(expression);
    if (wanted === "boolean") return object === "null" ? "false" : `(${object} !== null)`;
    if (format === undefined) return object;
    return wanted === format ? `(${object}).value` : `bare${FLOAT_CLASSES[format]}(${object})`;
  }

  private box({ code, representation, boxed }: Expression): string {
    if (boxed !== undefined) return this.literal(boxed);
    if (representation === "boolean") return `(${code} ? T : null)`;
    const format = bareFormat(representation);
    if (format === undefined) return code;
    const name = FLOAT_CLASSES[format];
    return representation === format ? `new ${name}Float(${code})` : `boxed${name}(${code})`;
  }

  object(expression: Expression): string {
    return this.convert(expression, "object");
  }

  /** Marks code that can fail or call with its place in the source. */
  at(position: SourcePosition | undefined, code: string): string {
    return position === undefined ? code : markPosition(position, code);
  }
}

export function joinLines(lines: Lines): string {
  const flat: string[] = [];
  const add = (item: string | Lines): void => {
    if (typeof item === "string") flat.push(item);
    else item.forEach(add);
  };
  add(lines);
  return flat.join("\n");
}

/** Declares `t` in the place kept for that, if the function's code may use it. */
export function declareScratch({ lines }: Frame, place: Lines): void {
  const uses = (item: string | Lines): boolean =>
    typeof item === "string" ? SCRATCH_ASSIGNMENT.test(item) : item.some(uses);
  if (uses(lines)) place.push("let t;");
}

const SCRATCH_ASSIGNMENT = /\bt = /;
