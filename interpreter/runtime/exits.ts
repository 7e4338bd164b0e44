/** Non-local exits. They are thrown as plain objects: an `Error` would capture a stack trace. */
import type { Value } from "../objects/value.ts";
import { controlError } from "./errors.ts";
import { type LispThread, running } from "./thread.ts";
import { perThreadField } from "./thread-state.ts";
import { restoreValues, type SavedValues, saveValues } from "./values.ts";

/** Anything thrown on purpose to unwind the stack. A `catch` in TypeScript must throw it again. */
export abstract class Unwind {
  declare private readonly unwinds: never;
}

/** Thrown by `ext:quit`, for the host to act on once every cleanup has run. */
export class Quit extends Unwind {
  readonly status: number;

  constructor(status: number) {
    super();
    this.status = status;
  }
}

/**
 * One activation of a BLOCK or TAGBODY that a closure may leave, or of a CATCH. It receives its
 * exit in `finally`, on finding that it is `unwinding.target`: other exits then pass it with one
 * rethrow, where `catch` and `finally` together would make two.
 */
export class ExitPoint {
  declare live: boolean;
  declare readonly thread: LispThread;
  /** The first value for a BLOCK or CATCH, or the number of a TAGBODY's segment. */
  declare first: Value;
  declare others: SavedValues;
  /** The exit that was under way when this one began. */
  declare interrupted: ExitPoint | undefined;
  declare tag: Value;
  declare outerCatch: ExitPoint | undefined;

  constructor() {
    this.live = true;
    this.thread = running.thread;
    this.first = this.tag = null;
    this.others = this.interrupted = this.outerCatch = undefined;
  }
}

// Not `extends`, which would make each activation call a second constructor.
Object.setPrototypeOf(ExitPoint.prototype, Unwind.prototype);

export const unwinding: { target: ExitPoint | undefined; innermostCatch: ExitPoint | undefined } = {
  target: undefined,
  innermostCatch: undefined,
};
perThreadField(unwinding, "target", () => undefined);
perThreadField(unwinding, "innermostCatch", () => undefined);

// These return the exit for generated code to throw: V8 does not optimise what only ever throws.

function begin(exit: ExitPoint, first: Value): ExitPoint {
  exit.first = first;
  exit.others = saveValues();
  exit.interrupted = unwinding.target;
  return (unwinding.target = exit);
}

/** `first` is the first value of the form that has just been evaluated. */
export function blockExit(exit: ExitPoint, name: Value, first: Value): ExitPoint {
  if (!exit.live) controlError("RETURN-FROM cannot leave the block ~s, which has ended.", name);
  if (exit.thread !== running.thread)
    controlError("RETURN-FROM cannot leave the block ~s, which is another thread's.", name);
  return begin(exit, first);
}

export function tagbodyExit(exit: ExitPoint, tag: Value, segment: number): ExitPoint {
  if (!exit.live) controlError("GO cannot reach the tag ~s, whose TAGBODY has ended.", tag);
  if (exit.thread !== running.thread)
    controlError("GO cannot reach the tag ~s, whose TAGBODY is another thread's.", tag);
  return begin(exit, segment);
}

export function catchExit(tag: Value, first: Value): ExitPoint {
  let exit = unwinding.innermostCatch;
  while (exit !== undefined && exit.tag !== tag) exit = exit.outerCatch;
  if (exit === undefined) return controlError("THROW found no CATCH for the tag ~s.", tag);
  return begin(exit, first);
}

export function enterCatch(tag: Value): ExitPoint {
  const exit = new ExitPoint();
  exit.tag = tag;
  exit.outerCatch = unwinding.innermostCatch;
  return (unwinding.innermostCatch = exit);
}

/** Ends the exit, and returns its values. */
export function finishExit(exit: ExitPoint): Value {
  unwinding.target = exit.interrupted;
  restoreValues(exit.others);
  return exit.first;
}
