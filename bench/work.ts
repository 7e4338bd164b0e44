/** Real work through Debian's libraries, and their own suites: the files of `work/`. */
import { join } from "node:path";
import {
  cells,
  Comparison,
  headline,
  loading,
  megabytesAbove,
  namesIn,
  type Ratios,
  ratiosOf,
} from "./comparison.ts";
import { startTable } from "./tables.ts";

/** The call of RUN alone; a whole process with a full cache of compiled files; one with none. */
const KINDS = ["work", "warm", "cold"];

export function main(words: readonly string[]): void {
  const comparison = new Comparison(words);
  const empty = comparison.emptyMegabytes();
  const headings = KINDS.flatMap((kind) => [`SBCL ${kind} ms`, ...comparison.headings()]);
  const row = startTable("Library", ...headings, "SBCL MB", "Cleat MB");
  const [times, memory]: [Ratios[][], Ratios[]] = [KINDS.map(() => []), []];
  for (const name of comparison.choose(namesIn("work"), (each) => [each])) {
    const forms = ["(require :asdf)", loading("data"), loading("work", name)];
    const runs = comparison.lisps.map((lisp) => {
      const cache = join(comparison.folder(lisp), name);
      const run = (): ReturnType<Comparison["run"]> =>
        comparison.run(lisp, [...forms, `(measure-call "${name}" 'run)`], cache);
      const [cold, warm] = [run(), run()];
      const [work] = warm.measurements;
      return { work, milliseconds: [work, warm, cold].map((each) => each.milliseconds) };
    });
    const all = runs.map(({ work }) => work);
    const columns = KINDS.flatMap((_, kind) => {
      const figures = runs.map(({ milliseconds }) => milliseconds[kind]);
      const ratios = ratiosOf(name, figures);
      times[kind].push(ratios);
      return [figures[0].toFixed(0), ...cells(ratios)];
    });
    const megabytes = megabytesAbove(empty, all);
    memory.push(ratiosOf(name, megabytes));
    row(comparison.label(all), ...columns, ...megabytes.slice(0, 2).map((size) => size.toFixed(0)));
  }
  headline.set("Libraries, the work alone", times[0]);
  headline.set("Libraries, a warm process", times[1]);
  headline.set("Libraries, a cold process", times[2]);
  headline.set("Libraries, peak memory", memory);
}
