/** Loading Debian's libraries through ASDF, with an empty cache and with a full one. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLEAT, type Lisp, SBCL, timeCommand } from "./lisps.ts";
import { median, startTable } from "./tables.ts";

const SYSTEMS = ["cl-ppcre", "alexandria", "fiveam", "flexi-streams"];
const ROUNDS = 3;

/** The milliseconds of a whole process that compiles the system, and of one that only loads it. */
function coldAndWarm(lisp: Lisp, system: string): number[] {
  const cache = mkdtempSync(join(tmpdir(), "cleat-bench-"));
  const command = lisp.command(["(require :asdf)", `(asdf:load-system "${system}")`]);
  const run = (): number => timeCommand(command, { XDG_CACHE_HOME: cache }).milliseconds;
  try {
    return [run(), run()];
  } finally {
    rmSync(cache, { recursive: true });
  }
}

export function main(words: readonly string[]): void {
  const named = SYSTEMS.filter((system) => words.includes(system));
  const row = startTable("Loading a system, ms", "Cleat", "SBCL", "Ratio");
  for (const system of named.length > 0 ? named : SYSTEMS) {
    const rounds = Array.from({ length: ROUNDS }, () =>
      [CLEAT, SBCL].map((lisp) => coldAndWarm(lisp, system)),
    );
    for (const [index, state] of ["cold", "warm"].entries()) {
      const [ours, peer] = [0, 1].map((lisp) => median(rounds.map((round) => round[lisp][index])));
      row(`${system}, ${state}`, ours.toFixed(0), peer.toFixed(0), (ours / peer).toFixed(2));
    }
  }
}
