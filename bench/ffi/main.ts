/** Foreign calls against bare koffi, foreign memory against UFFI on SBCL, CFFI, and leaks. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CLEAT, type Lisp, SBCL, timeCommand } from "../lisps.ts";
import { startTable } from "../tables.ts";

const CALLS = ["integer-calls", "double-calls", "string-calls", "pointer-calls"];
const ACCESSES = ["integer-arrays", "double-arrays", "structure-slots"];

const quoted = (file: string): string => JSON.stringify(resolve("bench/ffi", file));

function lispCommand(lisp: Lisp, workload: string, scratch: string, usesCffi = false): string[] {
  const output = `(compile-file-pathname ${JSON.stringify(join(scratch, "workloads.lisp"))})`;
  return lisp.command([
    ...(lisp === SBCL ? ["(require :asdf)", "(asdf:load-system :uffi)"] : []),
    ...(usesCffi ? ["(asdf:load-system :cffi)"] : []),
    `(load (compile-file ${quoted(usesCffi ? "cffi.lisp" : "workloads.lisp")} :output-file ${output}))`,
    `(load ${quoted("measure.lisp")})`,
    `(measure '${workload})`,
  ]);
}

function measure(command: string[]): { result: string; milliseconds: number } {
  const { output } = timeCommand(command);
  const found = /^RESULT (\S+) (\d+)/m.exec(output);
  if (found === null) throw new Error(`${command.join(" ")} gave no result:\n${output}`);
  return { result: found[1], milliseconds: Number(found[2]) / 1000 };
}

function compare(
  peer: string,
  workloads: readonly string[],
  peerCommand: (workload: string) => string[],
  scratch: string,
  usesCffi = false,
): void {
  if (workloads.length === 0) return;
  const own = usesCffi ? "CFFI" : "Cleat";
  const row = startTable("Workload", `${peer} ms`, `${own} ms`, `${own} ÷ ${peer}`);
  for (const workload of workloads) {
    const theirs = measure(peerCommand(workload));
    const ours = measure(lispCommand(CLEAT, workload, scratch, usesCffi));
    if (ours.result !== theirs.result) {
      throw new Error(`${workload} gave ${ours.result}, where ${peer} gave ${theirs.result}`);
    }
    const ratio = (ours.milliseconds / theirs.milliseconds).toFixed(2);
    row(workload, theirs.milliseconds.toFixed(1), ours.milliseconds.toFixed(1), ratio);
  }
}

function searchForLeaks(): void {
  const forms = [`(load ${quoted("strings.lisp")})`, "(churn-strings 3)"];
  const sizes = [...timeCommand(CLEAT.command(forms)).output.matchAll(/^RESIDENT (\d+)/gm)];
  const row = startTable("Foreign strings", "Resident MB");
  sizes.forEach(([, kilobytes], index) =>
    row(`${index + 1} million`, (Number(kilobytes) / 1024).toFixed(0)),
  );
}

/** Words choose among the workloads and `leaks`. */
export function main(words: readonly string[]): void {
  const chosen = [...CALLS, ...ACCESSES, "leaks"].filter((name) => words.includes(name));
  const isWanted = (name: string): boolean => chosen.length === 0 || chosen.includes(name);
  const scratch = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  try {
    const bare = (name: string): string[] => [process.execPath, "bench/ffi/bare-koffi.mjs", name];
    compare("koffi", CALLS.filter(isWanted), bare, scratch);
    compare("SBCL", ACCESSES.filter(isWanted), (name) => lispCommand(SBCL, name, scratch), scratch);
    const uffi = (name: string): string[] => lispCommand(CLEAT, name, scratch);
    compare("UFFI", [...CALLS, ...ACCESSES].filter(isWanted), uffi, scratch, true);
    if (isWanted("leaks") && process.platform === "linux") searchForLeaks();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
