/** What the suites that compare Lisps share: options, running `driver.lisp`, and tables of ratios. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { CLEAT, ECL, type Lisp, SBCL, timeCommand } from "./lisps.ts";
import { geometricMean, startTableOn } from "./tables.ts";

const ROOT = resolve("bench");

/** A line that `driver.lisp` reports. */
export interface Measurement {
  readonly name: string;
  readonly digest: string;
  readonly repetitions: number;
  readonly milliseconds: number;
  /** The peak of the process so far. */
  readonly megabytes: number;
}

/** One figure for each Lisp but SBCL, as a ratio to SBCL's. */
export interface Ratios {
  readonly name: string;
  readonly ratios: readonly number[];
}

export const quoted = (text: string): string => JSON.stringify(text);
export const benchFile = (...parts: string[]): string => `${join(ROOT, ...parts)}.lisp`;
export const loading = (...parts: string[]): string => `(load ${quoted(benchFile(...parts))})`;

export function namesIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder)).map((file) => basename(file, ".lisp"));
}

export class Comparison {
  /** SBCL, which the others are measured by, and then Cleat. */
  readonly lisps: readonly Lisp[];
  /** Each process starts in a folder of its Lisp's, in here. */
  private readonly scratch = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  private readonly folders = new Map<Lisp, string>();
  private readonly words: readonly string[];

  constructor(words: readonly string[]) {
    this.words = words;
    this.lisps = words.includes("--ecl") ? [SBCL, CLEAT, ECL] : [SBCL, CLEAT];
    process.on("exit", () => rmSync(this.scratch, { recursive: true }));
  }

  /** The items that the command names, or all if it names none. */
  choose<Item>(items: readonly Item[], namesOf: (item: Item) => string[]): readonly Item[] {
    const named = items.filter((item) => namesOf(item).some((name) => this.words.includes(name)));
    return named.length > 0 ? named : items;
  }

  folder(lisp: Lisp): string {
    const folder = this.folders.get(lisp) ?? mkdtempSync(join(this.scratch, lisp.name));
    this.folders.set(lisp, folder);
    return folder;
  }

  /** Evaluates the forms in a new process. The milliseconds are those of all of it. */
  run(
    lisp: Lisp,
    forms: readonly string[],
    cache = this.folder(lisp),
  ): { measurements: Measurement[]; milliseconds: number } {
    const clock = this.words.includes("--cpu") ? ["(setf *clock* #'get-internal-run-time)"] : [];
    const command = lisp.command([loading("driver"), ...clock, ...forms]);
    const run = timeCommand(command, { XDG_CACHE_HOME: cache }, this.folder(lisp));
    const lines = [...run.output.matchAll(/^RESULT (\S+) (\d+) (\d+) ([\d.]+) (\d+)$/gm)];
    const measurements = lines.map(([, name, digest, repetitions, milliseconds, kilobytes]) => ({
      name,
      digest,
      repetitions: Number(repetitions),
      milliseconds: Number(milliseconds),
      megabytes: Number(kilobytes) / 1024,
    }));
    return { measurements, milliseconds: run.milliseconds };
  }

  /** Each Lisp's peak in a process that does nothing. */
  emptyMegabytes(): number[] {
    return this.lisps.map(
      (lisp) => this.run(lisp, ["(report-result 0 0 0 0)"]).measurements[0].megabytes,
    );
  }

  /** A table with a row for each item, which `--brief` sends to the standard error as progress. */
  startDetails(...headings: string[]): (...cells: string[]) => void {
    return startTableOn(this.words.includes("--brief") ? console.error : console.log, headings);
  }

  /** The headings of the columns of ratios. */
  headings(prefix = ""): string[] {
    return this.lisps.slice(1).map(({ name }) => `${prefix}${name} ÷ SBCL`);
  }

  /** The item's name, marked where a Lisp's result is not SBCL's. For Cleat, the run then fails. */
  label(measurements: readonly Measurement[]): string {
    const [{ name, digest }] = measurements;
    const wrong = this.lisps.filter((_, index) => measurements[index].digest !== digest);
    if (wrong.includes(CLEAT)) process.exitCode = 1;
    return name + wrong.map((lisp) => ` (another result on ${lisp.name})`).join("");
  }
}

export function ratiosOf(name: string, [peer, ...others]: readonly number[]): Ratios {
  return { name, ratios: others.map((figure) => figure / peer) };
}

export const cells = ({ ratios }: Ratios): string[] => ratios.map((ratio) => ratio.toFixed(2));

/** A peak above the empty process's. Less than this much is noise, and counts as this much. */
const LEAST_MEGABYTES = 10;

export function megabytesAbove(empty: readonly number[], all: readonly Measurement[]): number[] {
  return all.map(({ megabytes }, index) => Math.max(LEAST_MEGABYTES, megabytes - empty[index]));
}

/** For each Lisp, the geometric mean, and the worst ratio with its item's name. */
export function summary(items: readonly Ratios[]): string[] {
  return items[0].ratios.flatMap((_, lisp) => {
    const worst = items.reduce((a, b) => (b.ratios[lisp] > a.ratios[lisp] ? b : a));
    const mean = geometricMean(items.map(({ ratios }) => ratios[lisp]));
    return [mean.toFixed(2), `${worst.ratios[lisp].toFixed(1)} (${worst.name})`];
  });
}

/** The rows of the table that ends a run, by title. */
export const headline = new Map<string, readonly Ratios[]>();
