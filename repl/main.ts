#!/usr/bin/env node
/** The command. Lisp runs in a worker, and this thread keeps the terminal and the signals. */
import { LispThread, unblockStandardInput } from "./lisp-thread.ts";
import { type Invocation, toJob } from "./invocation.ts";

/** Options that the worker must wait for, or that need none. */
const BEFORE_WORKER = /^(--stack-size|--heap-size|--help|--version|-h$)/;

async function main(words: string[]): Promise<void> {
  let thread = words.some((word) => BEFORE_WORKER.test(word)) ? undefined : new LispThread({});
  // Loading the parser takes as long as a small script does.
  const invocation: Invocation = words.at(0)?.startsWith("-")
    ? (await import("./options.ts")).parseOptions(words)
    : { steps: [], operands: words };
  thread ??= new LispThread(invocation);
  const job = toJob(invocation);
  const input = unblockStandardInput();
  if (job.repl === "editor") (await import("./editor/terminal.ts")).serveTerminal(thread);
  thread.send({ kind: "job", job, input });
}

void main(process.argv.slice(2));
