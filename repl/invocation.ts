/** What a command line asks for. */
import { existsSync, readFileSync } from "node:fs";
import { nodeModule } from "../interpreter/runtime/node-modules.ts";
import type { Job, Step } from "./protocol.ts";

/** In megabytes. */
export interface Sizes {
  readonly stackSize?: number;
  readonly heapSize?: number;
}

export interface Invocation extends Sizes {
  readonly steps: readonly Step[];
  /** The script and its arguments. */
  readonly operands: readonly string[];
  readonly interactive?: boolean;
  readonly init?: boolean;
  /** Whether the operands are systems to install. */
  readonly install?: boolean;
  /** The program to make of the script. */
  readonly build?: string;
  /** The port on which to serve an editor. */
  readonly swank?: number;
}

export const DEFAULT_STACK_MB = 256;

function isTerminal(descriptor: number): boolean {
  return nodeModule("node:tty").isatty(descriptor);
}

/** SLIME and SLY talk to a Lisp through pipes, and expect its REPL all the same. */
function isRunByEmacs(): boolean {
  if (!process.env.INSIDE_EMACS?.includes("comint")) return false;
  // A shell inside Emacs passes the variable on, so the parent must be Emacs itself.
  const record = `/proc/${process.ppid}/comm`;
  const parent = existsSync(record)
    ? readFileSync(record)
    : nodeModule("node:child_process").spawnSync("ps", ["-o", "comm=", "-p", String(process.ppid)])
        .stdout;
  return /emacs/i.test(String(parent));
}

/** A job whose last step works on the operands, in place of running them as a script. */
function toolJob({ steps, operands }: Invocation, tool: Step): Job {
  return {
    steps: [...steps, tool],
    script: undefined,
    args: operands,
    init: false,
    repl: undefined,
  };
}

export function toJob(invocation: Invocation): Job {
  if (invocation.install) return toolJob(invocation, { kind: "install", text: "" });
  if (invocation.build !== undefined)
    return toolJob(invocation, { kind: "build", text: invocation.build });
  const { steps, operands, interactive = false, init = true, swank } = invocation;
  const [file, args] = [operands.at(0), operands.slice(1)];
  const bare = file === undefined && steps.length === 0 && swank === undefined;
  const enters = interactive || (bare && (isTerminal(0) || isRunByEmacs()));
  const edits = enters && isTerminal(0) && isTerminal(1) && process.env.TERM !== "dumb";
  const script = file === "-" ? undefined : file;
  const all = [...steps];
  if (script !== undefined) all.push({ kind: "load", text: script });
  else if (file === "-" || (bare && !enters)) all.push({ kind: "stdin", text: "" });
  if (swank !== undefined) all.push({ kind: "swank", text: String(swank) });
  if (swank !== undefined && !enters) all.push({ kind: "serve", text: "" });
  return { steps: all, script, args, init, repl: edits ? "editor" : enters ? "plain" : undefined };
}
