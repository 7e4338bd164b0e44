/**
 * SBCL's CL-USER uses SB-EXT, so its scripts write some names bare. Cleat's does not, as programs may
 * define those names. One that has no definition of its own falls back on SB-EXT's.
 */
import { CL_USER } from "../objects/package.ts";
import type { LispSymbol } from "../objects/symbol.ts";

const FUNCTIONS = new Set([
  ...["EXIT", "QUIT", "GC", "RUN-PROGRAM", "PROCESS-EXIT-CODE", "PROCESS-INPUT", "PROCESS-OUTPUT"],
  ...["PROCESS-WAIT", "POSIX-GETENV", "POSIX-ENVIRON", "STRING-TO-OCTETS", "OCTETS-TO-STRING"],
  ...["NATIVE-NAMESTRING", "PARSE-NATIVE-NAMESTRING", "SEED-RANDOM-STATE", "DISABLE-DEBUGGER"],
]);

export function isSbclFunction({ home, name }: LispSymbol, setf: boolean): boolean {
  return !setf && home === CL_USER && FUNCTIONS.has(name);
}

export function isSbclVariable({ home, name }: LispSymbol): boolean {
  return home === CL_USER && name === "*POSIX-ARGV*";
}
