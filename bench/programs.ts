/** The whole programs of `programs/`: compiled beforehand, and each run in a process of its own. */
import {
  benchFile,
  cells,
  Comparison,
  headline,
  type Measurement,
  megabytesAbove,
  namesIn,
  quoted,
  type Ratios,
  ratiosOf,
} from "./comparison.ts";
import { join } from "node:path";
import type { Lisp } from "./lisps.ts";
import { median } from "./tables.ts";

function measure(comparison: Comparison, lisp: Lisp, program: string, runs: number): Measurement {
  const output = quoted(join(comparison.folder(lisp), `${program}.lisp`));
  comparison.run(lisp, [`(compile-into ${quoted(benchFile("programs", program))} ${output})`]);
  const forms = [`(load-compiled ${output})`, `(measure-call "${program}" 'run)`];
  const all = Array.from({ length: runs }, () => comparison.run(lisp, forms).measurements[0]);
  return { ...all[0], milliseconds: median(all.map(({ milliseconds }) => milliseconds)) };
}

export function main(words: readonly string[]): void {
  const comparison = new Comparison(words);
  const runs = words.includes("--thrice") ? 3 : 1;
  const empty = comparison.emptyMegabytes();
  const row = comparison.startDetails(
    "Program",
    "SBCL ms",
    ...comparison.headings(),
    "SBCL MB",
    "Cleat MB",
  );
  const [times, memory]: Ratios[][] = [[], []];
  for (const program of comparison.choose(namesIn("programs"), (name) => [name])) {
    const all = comparison.lisps.map((lisp) => measure(comparison, lisp, program, runs));
    const milliseconds = all.map((each) => each.milliseconds);
    const megabytes = megabytesAbove(empty, all);
    const time = ratiosOf(program, milliseconds);
    times.push(time);
    memory.push(ratiosOf(program, megabytes));
    const sizes = megabytes.slice(0, 2).map((size) => size.toFixed(0));
    row(comparison.label(all), milliseconds[0].toFixed(0), ...cells(time), ...sizes);
  }
  const isDeclared = ({ name }: Ratios): boolean => name.startsWith("declared-");
  headline.set("Programs", times);
  headline.set("Programs, the declared ones", times.filter(isDeclared));
  headline.set("Programs, peak memory", memory);
}
