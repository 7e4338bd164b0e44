/** Non-local exits. They are thrown as plain objects: an `Error` would capture a stack trace. */
import type { Value } from "../objects/value.ts";
import { controlError } from "./errors.ts";
import { collectValues } from "./values.ts";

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

/** One activation of a BLOCK or TAGBODY that a closure may leave, or of a CATCH. */
export class ExitPoint extends Unwind {
  live = true;
  /** The values for a BLOCK or CATCH. */
  values: Value[] | undefined = undefined;
  /** The number of the tag, for a TAGBODY. */
  target = 0;
  tag: Value = null;
  next: ExitPoint | undefined = undefined;
}

/** The active CATCH forms, innermost first. */
export const catchers: { top: ExitPoint | undefined } = { top: undefined };

// These return the exit for generated code to throw: V8 does not optimise what only ever throws.

/** `first` is the first value of the form that has just been evaluated. */
export function blockExit(exit: ExitPoint, name: Value, first: Value): ExitPoint {
  if (!exit.live) controlError("RETURN-FROM cannot leave the block ~s, which has ended.", name);
  exit.values = collectValues(first);
  return exit;
}

export function tagbodyExit(exit: ExitPoint, tag: Value, target: number): ExitPoint {
  if (!exit.live) controlError("GO cannot reach the tag ~s, whose TAGBODY has ended.", tag);
  exit.target = target;
  return exit;
}

export function enterCatch(tag: Value): ExitPoint {
  const exit = new ExitPoint();
  exit.tag = tag;
  exit.next = catchers.top;
  return (catchers.top = exit);
}

export function catchExit(tag: Value, first: Value): ExitPoint {
  let exit = catchers.top;
  while (exit !== undefined && exit.tag !== tag) exit = exit.next;
  if (exit === undefined) return controlError("THROW found no CATCH for the tag ~s.", tag);
  exit.values = collectValues(first);
  return exit;
}
