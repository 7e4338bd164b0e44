/** The short idioms of `idioms/`. Each file is compiled, and then run in a process of its own. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  benchFile,
  cells,
  Comparison,
  headline,
  loading,
  type Measurement,
  namesIn,
  quoted,
  type Ratios,
  ratiosOf,
  summary,
} from "./comparison.ts";
import type { Lisp } from "./lisps.ts";
import { startTable } from "./tables.ts";

/** SBCL repeats an idiom for this long. The others repeat it as often, or up to their limit. */
const PEER_MILLISECONDS = 100;
const LIMIT_MILLISECONDS = 1000;
/** What `--check` divides those by. */
const CHECK_DIVISOR = 10;

interface Idiom {
  readonly chapter: string;
  readonly name: string;
  readonly repetitions: number;
}

function idiomsOf(chapter: string): Idiom[] {
  const found = readFileSync(benchFile("idioms", chapter), "utf8").matchAll(/^\(idiom (\S+)/gm);
  return [...found].map(([, name]) => ({ chapter, name, repetitions: 2 ** 40 }));
}

/** Each Lisp's measurements of some idioms of one chapter. */
function measure(
  comparison: Comparison,
  idioms: readonly Idiom[],
  divisor: number,
): Measurement[][] {
  const [{ chapter }] = idioms;
  const run = (lisp: Lisp, counts: readonly (Idiom | Measurement)[], ms: number): Measurement[] => {
    const output = (name: string): string => quoted(join(comparison.folder(lisp), `${name}.lisp`));
    const list = counts.map(({ name, repetitions }) => `(${name} ${repetitions})`).join(" ");
    return comparison.run(lisp, [
      loading("data"),
      `(load (compile-into ${quoted(benchFile("idioms"))} ${output("idioms")}))`,
      `(load (compile-into ${quoted(benchFile("idioms", chapter))} ${output(chapter)}))`,
      `(measure-idioms '(${list}) ${ms})`,
    ]).measurements;
  };
  const [peer, ...others] = comparison.lisps;
  const model = run(peer, idioms, PEER_MILLISECONDS / divisor);
  return [model, ...others.map((lisp) => run(lisp, model, LIMIT_MILLISECONDS / divisor))];
}

export function main(words: readonly string[]): void {
  const comparison = new Comparison(words);
  const all = namesIn("idioms").flatMap(idiomsOf);
  const chosen = comparison.choose(all, ({ chapter, name }) => [chapter, name]);
  const chapters = new Map<string, Ratios[]>(chosen.map(({ chapter }) => [chapter, []]));
  const exits: Ratios[] = [];
  const row = comparison.startDetails("Idiom", "SBCL ns", ...comparison.headings());
  for (const [chapter, results] of chapters) {
    const idioms = chosen.filter((idiom) => idiom.chapter === chapter);
    const byLisp = measure(comparison, idioms, words.includes("--check") ? CHECK_DIVISOR : 1);
    idioms.forEach(({ name }, index) => {
      const each = byLisp.map((measurements) => measurements[index]);
      const times = each.map(({ milliseconds, repetitions }) => (1e6 * milliseconds) / repetitions);
      const ratios = ratiosOf(name, times);
      (name.startsWith("exit-") ? exits : results).push(ratios);
      row(comparison.label(each), times[0].toFixed(0), ...cells(ratios));
    });
  }
  const headings = comparison.headings().flatMap((heading) => [heading, "Worst"]);
  const chapterRow = startTable("Idioms of", "Count", ...headings);
  for (const [chapter, results] of chapters) {
    if (results.length > 0) chapterRow(chapter, `${results.length}`, ...summary(results));
  }
  headline.set("Idioms", [...chapters.values()].flat());
  headline.set("Idioms that only exit", exits);
}
