/** Runs the programs of `programs/` on each Lisp, and compares their results with SBCL's. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { CLEAT, isInstalled, type Lisp, OTHERS, SBCL, timeCommand } from "./lisps.ts";
import { geometricMean, startTable } from "./tables.ts";

interface Measurement {
  readonly result: string;
  readonly milliseconds: number;
  readonly megabytes: number;
}

function measure(lisp: Lisp, program: string, scratch: string): Measurement {
  const paths = [resolve("bench/programs", `${program}.lisp`), join(scratch, `${program}.lisp`)];
  const forms = [
    `(load ${JSON.stringify(resolve("bench/driver.lisp"))})`,
    `(measure ${paths.map((path) => JSON.stringify(path)).join(" ")})`,
  ];
  const { output } = timeCommand(lisp.command(forms));
  const found = /^RESULT (\S+) (\d+) (\d+)/m.exec(output);
  if (found === null) throw new Error(`${lisp.name} gave no result for ${program}:\n${output}`);
  return { result: found[1], milliseconds: Number(found[2]), megabytes: Number(found[3]) / 1024 };
}

/** The best of several runs, each in a new process. */
function best(lisp: Lisp, program: string, scratch: string, runs: number): Measurement {
  const all = Array.from({ length: runs }, () => measure(lisp, program, scratch));
  return all.reduce((left, right) => (right.milliseconds < left.milliseconds ? right : left));
}

/** `--quick` makes one run of each, without ECL and CLISP. Other words choose programs. */
export function main(words: readonly string[]): void {
  const quick = words.includes("--quick");
  const all = readdirSync("bench/programs").map((file) => basename(file, ".lisp"));
  const chosen = all.filter((program) => words.includes(program));
  const peers = quick ? [] : OTHERS.filter(isInstalled);
  const names = [CLEAT, ...peers].map(({ name }) => `${name} ÷ SBCL`);
  const row = startTable("Program", "SBCL ms", "Cleat ms", ...names, "SBCL MB", "Cleat MB");
  const scratch = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  try {
    const ratios = (chosen.length > 0 ? chosen : all).map((program) => {
      const [sbcl, cleat] = [SBCL, CLEAT].map((lisp) =>
        best(lisp, program, scratch, quick ? 1 : 3),
      );
      const others = [cleat, ...peers.map((lisp) => measure(lisp, program, scratch))];
      if (cleat.result !== sbcl.result) {
        throw new Error(`${program} gave ${cleat.result} on Cleat, and ${sbcl.result} on SBCL`);
      }
      const marks = others.map(({ result }) => (result === sbcl.result ? "" : " (other result)"));
      const relative = others.map(({ milliseconds }) => milliseconds / sbcl.milliseconds);
      const memory = [sbcl, cleat].map(({ megabytes }) => megabytes.toFixed(0));
      row(
        program,
        `${sbcl.milliseconds}`,
        `${cleat.milliseconds}`,
        ...relative.map((ratio, index) => ratio.toFixed(2) + marks[index]),
        ...memory,
      );
      return relative;
    });
    row(
      "geometric mean",
      "",
      "",
      ...names.map((_, index) => geometricMean(ratios.map((each) => each[index])).toFixed(2)),
    );
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
