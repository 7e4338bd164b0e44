/** Running Lisp for a host, so that an unhandled condition comes back as plain data. */
import type { Value } from "../objects/value.ts";
import type { StackFrame } from "../kernel.ts";
import type { Kernel } from "./instance.ts";

/** A condition that nothing handled, as it was before the stack unwound. */
export interface Failure {
  /** The name of its class, such as `"DIVISION-BY-ZERO"`. */
  readonly type: string;
  readonly report: string;
  /** `FILE:LINE:COLUMN`, where that is known. */
  readonly location: string | undefined;
  readonly frames: StackFrame[];
  readonly condition: Value;
}

export type Outcome<Result> = { readonly result: Result } | { readonly failure: Failure };

const FRAMES = 20;

export function frameLocation({ file, position }: StackFrame): string | undefined {
  return file && position && `${file}:${position.line}:${position.column}`;
}

function describe(kernel: Kernel, condition: Value): Failure {
  const { api } = kernel;
  const frames = kernel.backtrace(FRAMES);
  const type = api.callLisp("type-of", condition);
  return {
    type: type instanceof api.LispSymbol ? type.name : api.printToText(type, true),
    report: api.printToText(condition, false),
    location: frames.map(frameLocation).find((place) => place) ?? kernel.currentLocation(),
    frames,
    condition,
  };
}

/** Cleanups have run by the time it returns. */
export function attempt<Result>(kernel: Kernel, body: () => Result): Outcome<Result> {
  const { api } = kernel;
  const exit = new api.ExitPoint();
  let failure: Failure | undefined;
  const enterDebugger = (condition: Value): never => {
    failure = describe(kernel, condition);
    throw exit;
  };
  try {
    return { result: api.withBinding(kernel.DEBUGGER, enterDebugger, () => api.guarded(body)) };
  } catch (thrown) {
    if (thrown !== exit || failure === undefined) throw thrown;
    return { failure };
  }
}
