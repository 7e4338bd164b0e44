/** Checks the table of Lisp names that TypeScript calls against the library just built. */
import type { Kernel } from "../interpreter/embedding/instance.ts";
import { LISP_FUNCTIONS } from "../interpreter/runtime/lisp-names.ts";

/** What is wrong with a row, if anything is. */
function faultOf({ api }: Kernel, name: string, row: string): string | undefined {
  const home = /^([^:]+):/.exec(name)?.[1].toUpperCase();
  if (home !== undefined && api.callLisp("find-package", home) === null) return "has no package";
  const fn = api.findFunction(api.lispSymbol(name));
  if (fn === undefined) return "is not defined";
  const words = row.match(/\S+/g) ?? [];
  const open = words.at(-1) === "...";
  const given = words.length - Number(open);
  const [least, most] = api.collectValues(api.callLisp("function-arity", fn));
  const tooFew = typeof least === "number" && given < least && !open;
  const tooMany = typeof most === "number" && given > most;
  return tooFew || tooMany ? `does not take the arguments (${row})` : undefined;
}

export function checkLispNames(kernel: Kernel): void {
  const faults = Object.entries(LISP_FUNCTIONS).flatMap(([name, row]) => {
    const fault = faultOf(kernel, name, row);
    return fault === undefined ? [] : [`runtime/lisp-names.ts lists ${name}, which ${fault}.`];
  });
  if (faults.length > 0) throw new Error(faults.join("\n"));
}
