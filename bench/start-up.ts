/** Whole-process time and peak memory of small scripts, beside an empty Node process. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLEAT_PATH, isInstalled, SBCL, timeCommand } from "./lisps.ts";
import { median, startTable } from "./tables.ts";

const ROUNDS = 21;

const TOUR = join(CLEAT_PATH, "../../examples/tour.lisp");
const HELLO = '(format t "Hello, world!~%")';
const QUERY = `(require :clsql)
(clsql:connect '(":memory:") :database-type :sqlite3)
(format t "~a~%" (clsql:query "select 6 * 7"))`;

/** Loaded before a Node program, it ends the output with the process's peak in kilobytes. */
const PEAK_REPORTER = `if (require("node:worker_threads").isMainThread) process.on("exit", () =>
  require("node:fs").writeSync(1, "\\n" + process.resourceUsage().maxRSS));`;

interface Case {
  readonly name: string;
  readonly command: string[];
  /** How it begins. */
  readonly output: string;
}

function milliseconds({ name, command, output }: Case): number {
  const run = timeCommand(command);
  if (!run.output.startsWith(output)) throw new Error(`${name} printed ${run.output}`);
  return run.milliseconds;
}

function peakMegabytes([program, ...args]: string[], reporter: string): string {
  if (program !== process.execPath) return "";
  const { output } = timeCommand([program, "--require", reporter, ...args]);
  return (Number(output.split("\n").at(-1)) / 1024).toFixed(0);
}

export function main(): void {
  const scratch = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  const save = (name: string, text: string): string => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  try {
    const [node, hello, output] = [process.execPath, save("hello.lisp", HELLO), "Hello, world!\n"];
    const cases: Case[] = [
      { name: "empty Node", command: [node, save("empty.js", "")], output: "" },
      { name: "hello world", command: [node, CLEAT_PATH, hello], output },
      { name: "hello world with -e", command: [node, CLEAT_PATH, "-e", HELLO], output },
      {
        name: "one SQLite query",
        command: [node, CLEAT_PATH, save("query.lisp", QUERY)],
        output: "((42))\n",
      },
      { name: "the tour", command: [node, CLEAT_PATH, TOUR], output: "Skipping line" },
    ];
    if (isInstalled(SBCL))
      cases.push({ name: "SBCL hello world", command: ["sbcl", "--script", hello], output });
    // The cases take turns, so that a change in the machine's load falls on all alike.
    const rounds = Array.from({ length: ROUNDS }, () => cases.map(milliseconds));
    const times = cases.map((_, index) => median(rounds.map((round) => round[index])));
    const reporter = save("peak.js", PEAK_REPORTER);
    const row = startTable("Start-up", "Median ms", "÷ empty Node", "Peak MB");
    cases.forEach(({ name, command }, index) => {
      const ratio = (times[index] / times[0]).toFixed(2);
      row(name, times[index].toFixed(0), ratio, peakMegabytes(command, reporter));
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
