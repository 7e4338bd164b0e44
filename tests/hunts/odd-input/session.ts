/** An instance that is given odd input, and the test that what comes back is sound. */
import { appendFileSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { startInstance } from "../../../interpreter/embedding/instance.ts";

/** Holds the attempt under way, for the parent to name if this process hangs or dies. */
const progress = openSync("progress", "w");
const PROGRESS_WIDTH = 400;

export class Session {
  readonly kernel;
  readonly api;
  private hostError: string | undefined;

  constructor(root: string) {
    this.kernel = startInstance(join(root, "dist"));
    this.api = this.kernel.api;
    this.evaluate(readFileSync(join(root, "tests/hunts/odd-input/arguments.lisp"), "utf8"));
    this.evaluate(`(setf *standard-output* (make-broadcast-stream) *error-output* *standard-output*
                         *trace-output* *standard-output*
                         *terminal-io* (make-two-way-stream *standard-input* *standard-output*))`);
    const symbol = this.api.lispSymbol("host-error");
    const signal = this.evaluate("#'cleat-core::host-error");
    symbol.fn = (message) => {
      this.hostError = this.api.printToText(message, false);
      return signal(message);
    };
  }

  evaluate(source: string) {
    return this.kernel.evaluateStream(this.kernel.streams.stringInputStream(source), "")[0];
  }

  /** What is wrong with the value, or with a part of it. */
  private flaw(value, depth: number): string | undefined {
    const { Cons, DoubleFloat, SingleFloat } = this.api;
    if (typeof value === "number") {
      return Number.isSafeInteger(value) && !Object.is(value, -0)
        ? undefined
        : `bare number ${value}`;
    }
    if (typeof value === "bigint")
      return Number.isSafeInteger(Number(value)) ? "a small bigint" : undefined;
    if (typeof value !== "object" && typeof value !== "function")
      return `JavaScript ${typeof value}`;
    if (value instanceof DoubleFloat || value instanceof SingleFloat) {
      return Number.isFinite(value.value) ? undefined : `the float ${value.value}`;
    }
    const parts =
      value instanceof Cons
        ? [value.car, value.cdr]
        : Array.isArray(value)
          ? Array.from(value.slice(0, 8))
          : [];
    return depth === 0 ? undefined : parts.map((part) => this.flaw(part, depth - 1)).find(Boolean);
  }

  /** Reports a fault of `body`, which gives a list of values. Says whether it returned. */
  attempt(label: string, body: () => unknown[]): boolean {
    writeSync(progress, label.slice(0, PROGRESS_WIDTH).padEnd(PROGRESS_WIDTH), 0);
    this.hostError = undefined;
    const outcome = this.kernel.attempt(() =>
      body()
        .map((value) => this.flaw(value, 6))
        .find(Boolean),
    );
    let fault = this.hostError ?? outcome.result;
    if (
      "failure" in outcome &&
      /(?<!is )undefined(?![- ])|\[object |NaN/.test(outcome.failure.report)
    ) {
      fault ??= outcome.failure.report;
    }
    if (outcome.failure?.type === "STACK-OVERFLOW") fault ??= "a full stack";
    if (fault !== undefined) appendFileSync("faults", `${label} => ${fault.slice(0, 200)}\n`);
    return "result" in outcome;
  }
}
