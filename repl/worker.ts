/** The thread that runs Lisp. */
import { resolve } from "node:path";
import type { Job, ToLisp } from "./protocol.ts";
import { endOnFailure, finish, interruptWhileIdle } from "./session/ending.ts";
import { connectJavaScript, usesJavaScript } from "./session/javascript.ts";
import { api, kernel, port, send, setup, streams } from "./session/lisp.ts";
import { asMainThread } from "./session/main-thread.ts";
import { allowQuickExit } from "./session/quick-exit.ts";
import { quitIfSignalled } from "./session/signals.ts";
import { perform } from "./session/steps.ts";
import { tuneForExits } from "./session/tuning.ts";

/** How much of a full stack V8 records, which must be enough to show the recursion. */
Error.stackTraceLimit = 100;

tuneForExits();
api.host.ownsGlobalScope = true;
api.host.heapLimit = setup.heapLimit;
api.host.beforeInterrupt = quitIfSignalled;

async function runScript({ steps }: Job): Promise<void> {
  connectJavaScript(endOnFailure);
  await asMainThread(() => {
    const outcome = kernel.attempt(() => steps.forEach(perform));
    if ("failure" in outcome) endOnFailure(outcome.failure);
    if (!usesJavaScript()) finish(0);
  });
  api.detachThreads();
  port.on("message", interruptWhileIdle).unref();
  process.once("beforeExit", () => finish(Number(process.exitCode ?? 0)));
}

async function run(job: Job): Promise<void> {
  api.lispSymbol("ext:*args*").value = api.arrayToList(job.args.map(api.makeString));
  kernel.boundary.script = job.script && resolve(job.script);
  process.argv = [process.execPath, kernel.boundary.script ?? "cleat", ...job.args];
  if (job.repl === undefined) await runScript(job);
  else await (await import("./session/repl.ts")).runRepl(job);
}

const unwritten = streams.standardOutput.channel.shareOutput();
send({ kind: "ready", interruptFlag: api.interruptFlag, unwritten });
port.on("message", function awaitJob(message: ToLisp): void {
  if (message.kind !== "job") return;
  port.off("message", awaitJob);
  if (message.job.repl === undefined) allowQuickExit(message.input);
  // In a microtask V8 builds no message for a `throw`, which halves the cost of a non-local exit.
  void Promise.resolve(message.job).then(run);
});
