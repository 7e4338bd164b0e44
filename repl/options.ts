/** The options of the command. */
import { Command, InvalidArgumentError } from "commander";
import { version } from "../package.json";
import { DEFAULT_STACK_MB, type Invocation } from "./invocation.ts";
import { STATUS, type Step } from "./protocol.ts";

const LARGEST_SIZE_MB = 1 << 20;

const EXAMPLES = `
With no FILE and none of -l, -e and -p, cleat starts the REPL on a terminal, and
otherwise runs its standard input. So does the FILE "-".

Examples:
  cleat report.lisp sales.db        run a script, with ext:*args* ("sales.db")
  cleat -p '(expt 2 100)'           print a value
  cleat -i -l rules.lisp            load a file, and enter the REPL
  cleat --install cl-ppcre yason    install libraries from Quicklisp
  cleat --build report report.lisp  make a standalone program`;

function megabytes(least: number): (text: string) => number {
  return (text) => {
    const size = /^\d+$/.test(text) ? Number(text) : NaN;
    if (size >= least && size <= LARGEST_SIZE_MB) return size;
    throw new InvalidArgumentError(
      `Give a whole number of megabytes from ${least} to ${LARGEST_SIZE_MB}.`,
    );
  };
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a port from 1 to 65535, or 0 for any that is free.");
}

/** Exits after `--help`, `--version` or a usage error. */
export function parseOptions(words: string[]): Invocation {
  const steps: Step[] = [];
  const step =
    (kind: Step["kind"]) =>
    (text: string): void =>
      void steps.push({ kind, text });
  const program = new Command("cleat")
    .description("Common Lisp for Node.js, with CLSQL and UFFI built in.")
    .argument("[FILE]", "a script to run, after any -l, -e and -p")
    .argument("[ARG...]", "its arguments, which go untouched to ext:*args*")
    .option("-l, --load <FILE>", "load a file", step("load"))
    .option("-e, --eval <FORMS>", "evaluate forms", step("eval"))
    .option("-p, --print <FORMS>", "evaluate forms, and print the last one's values", step("print"))
    .option("-i, --interactive", "enter the REPL afterwards")
    .option("--no-init", "do not load ~/.cleatrc in the REPL")
    .option("--install", "download the systems named in place of FILE, and those of cleat.lock")
    .option("--build <OUTPUT>", "make an executable that runs FILE, and needs only Node")
    .option(
      "--swank <PORT>",
      "serve SLIME on this port of loopback, after any -l, -e and FILE",
      port,
    )
    .option("--stack-size <MB>", `the stack's size (default: ${DEFAULT_STACK_MB})`, megabytes(1))
    .option("--heap-size <MB>", "the heap's limit (default: half the memory)", megabytes(32))
    .version(`Cleat ${version}`, "--version", "print the version")
    .helpOption("-h, --help", "print this help")
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Try cleat --help.")
    .passThroughOptions()
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : STATUS.usage))
    .parse(words, { from: "user" });
  const options = program.opts<Partial<Invocation>>();
  if (options.build !== undefined && (program.args.length !== 1 || steps.length > 0))
    program.error(
      "error: --build takes OUTPUT and one FILE, which loads all that the program needs",
    );
  return { ...options, steps, operands: program.args };
}
