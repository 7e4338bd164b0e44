/** The thread that runs Lisp. */
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { startInstance } from "../interpreter/embedding/instance.ts";

export interface Step {
  readonly kind: "load" | "eval" | "print";
  readonly text: string;
}

export interface Job {
  readonly steps: Step[];
  readonly args: string[];
}

const job = workerData as Job;
const kernel = startInstance(__dirname);
const { api, streams } = kernel;

function perform({ kind, text }: Step): void {
  if (kind === "load") return void kernel.load(api.pathnameFromNative(text));
  const results = kernel.evaluateStream(streams.stringInputStream(text), "");
  if (kind === "print") for (const value of results) api.callLisp("format", api.T, "~&~s~%", value);
}

function run(): number {
  api.lispSymbol("ext:*args*").value = api.arrayToList(job.args.map(api.makeString));
  try {
    const outcome = kernel.attempt(() => job.steps.forEach(perform));
    streams.flushStandardStreams();
    if ("result" in outcome) return 0;
    streams.abandonReplacements();
    const { location, report, frames } = outcome.failure;
    const trace = frames.map(
      (frame) => `  ${frame.name ?? "top level"} ${kernel.frameLocation(frame) ?? ""}\n`,
    );
    writeSync(2, `${location ?? "cleat"}: ${report}\n${trace.join("")}`);
    return 1;
  } catch (thrown) {
    if (thrown instanceof api.Quit) return thrown.status;
    throw thrown;
  } finally {
    streams.flushStandardStreams();
    api.shutDown();
  }
}

// In a microtask V8 builds no message for a `throw`, which halves the cost of a non-local exit.
void Promise.resolve().then(() => (process.exitCode = run()));
