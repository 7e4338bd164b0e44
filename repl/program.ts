/** The main thread of a standalone program. It has no options of its own. */
import {
  programDistribution,
  type ProgramLocation,
} from "../interpreter/extensions/programs/program-file.ts";
import { readText } from "../interpreter/runtime/distribution.ts";
import { LispThread, unblockStandardInput } from "./lisp-thread.ts";

/** The loader at the head of the file passes it. */
declare const PROGRAM: ProgramLocation;

// The loader's `-e` is nothing for a worker or a child process to inherit.
process.execArgv = [];
const worker = readText(programDistribution(PROGRAM), "worker.js");
const thread = new LispThread({}, { location: PROGRAM, worker });
const steps = [{ kind: "program", text: PROGRAM.path }] as const;
thread.send({
  kind: "job",
  input: unblockStandardInput(),
  job: { steps, script: PROGRAM.path, args: process.argv.slice(2), repl: undefined, init: false },
});
