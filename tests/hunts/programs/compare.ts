/** Runs programs on Cleat and on SBCL, and shrinks one on which they differ. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, runCleat } from "../processes.ts";
import { type Piece, print, simplifications } from "./code.ts";

const PRELUDE = join(import.meta.dirname, "prelude.lisp");
const REFERENCE = join(import.meta.dirname, "reference.lisp");

export interface Setting {
  readonly folder: string;
  /** Whether Cleat goes through COMPILE-FILE. */
  readonly compiled: boolean;
}

export interface Difference {
  readonly program: Piece;
  readonly ours: string;
  readonly theirs: string;
}

/** A program's line has a part for each of its runs. */
function agree(ours: string, theirs: string): boolean {
  const runs = ours.split("|");
  return theirs
    .split("|")
    .every((part, index) => part.endsWith("undefined") || part === runs[index]);
}

export async function differences(
  programs: Piece[],
  { folder, compiled }: Setting,
): Promise<Difference[]> {
  const file = join(folder, "programs.lisp");
  writeFileSync(file, programs.map((program) => `${print(program)}\n(terpri)\n`).join(""));
  const start = (name: string) => `(${name}-programs ${JSON.stringify(file)})`;
  const quiet = ["--noinform", "--no-userinit", "--non-interactive"];
  const options = { timeout: 60_000 + 200 * programs.length };
  const endings = await Promise.all([
    runCleat(["-l", PRELUDE, "-e", start(compiled ? "compile" : "evaluate")], options),
    run(
      "sbcl",
      [...quiet, "--load", PRELUDE, "--load", REFERENCE, "--eval", start("evaluate")],
      options,
    ),
  ]);
  const [ours, theirs] = endings.map(({ status, stdout, stderr }) => {
    const lines = stdout.split("\n");
    if (status === 0 && lines.length === programs.length + 1) return lines;
    throw new Error(
      `Ended with ${status} near ${print(programs[lines.length - 1] ?? "")}\n${stderr.slice(-1000)}`,
    );
  });
  return programs
    .map((program, index) => ({ program, ours: ours[index], theirs: theirs[index] }))
    .filter((outcome) => !agree(outcome.ours, outcome.theirs));
}

/** Shrinks all together, since starting the two Lisps is most of what a round costs. */
export async function shrink(found: Difference[], setting: Setting): Promise<Difference[]> {
  const candidates = found.map(({ program }) => simplifications(program, 60));
  const failing = found.length === 0 ? [] : await differences(candidates.flat(), setting);
  const smaller = candidates.map((own) => failing.find(({ program }) => own.includes(program)));
  const finished = found.filter((_, index) => smaller[index] === undefined);
  return found.length === 0
    ? []
    : [...finished, ...(await shrink(smaller.filter(Boolean), setting))];
}

export function describeDifference({ program, ours, theirs }: Difference): string {
  const text = print(program)
    .replace(/\(declare \)/g, "")
    .replace(/ +/g, " ");
  return `${text}\n  Cleat: ${ours}\n  SBCL:  ${theirs}`;
}
