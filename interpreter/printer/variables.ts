/** The variables that control the printer. The pretty printer defines its own dispatch table. */
import { keyword } from "../objects/package.ts";
import { type LispSymbol, T } from "../objects/symbol.ts";
import { badControlVariable } from "../reader/variables.ts";
import { defineThreadVariable, defineVariable } from "../runtime/variables.ts";

export const UPCASE = keyword("UPCASE");
export const DOWNCASE = keyword("DOWNCASE");
const CAPITALIZE = keyword("CAPITALIZE");

export const PRINT_ARRAY = defineVariable("*print-array*", T);
export const PRINT_BASE = defineVariable("*print-base*", 10);
export const PRINT_CASE = defineVariable("*print-case*", UPCASE);
export const PRINT_CIRCLE = defineVariable("*print-circle*", null);
export const PRINT_ESCAPE = defineVariable("*print-escape*", T);
export const PRINT_GENSYM = defineVariable("*print-gensym*", T);
export const PRINT_LENGTH = defineVariable("*print-length*", null);
export const PRINT_LEVEL = defineVariable("*print-level*", null);
export const PRINT_PRETTY = defineVariable("*print-pretty*", null);
export const PRINT_RADIX = defineVariable("*print-radix*", null);
export const PRINT_READABLY = defineVariable("*print-readably*", null);
export const PRINT_LINES = defineVariable("*print-lines*", null);
defineVariable("*print-miser-width*", null);
defineVariable("*print-right-margin*", null);

/** How many objects enclose the one being printed, which *PRINT-LEVEL* limits. */
export const CURRENT_LEVEL = defineThreadVariable("*current-print-level*", 0);

export function isReadably(): boolean {
  return PRINT_READABLY.value !== null;
}

export function isEscaping(): boolean {
  return PRINT_ESCAPE.value !== null || PRINT_READABLY.value !== null;
}

/** The limit that *PRINT-LENGTH* or *PRINT-LEVEL* sets, which may be infinite. */
export function limitIn(variable: LispSymbol): number {
  const limit = variable.value;
  if (limit === null || isReadably()) return Infinity;
  if ((typeof limit === "number" || typeof limit === "bigint") && limit >= 0) return Number(limit);
  return badControlVariable(variable, "(or null (integer 0))", null);
}

export function currentLevel(): number {
  const level = CURRENT_LEVEL.value;
  return typeof level === "number" ? level : 0;
}

export function printCase(): LispSymbol {
  const mode = PRINT_CASE.value;
  if (mode === UPCASE) return UPCASE;
  if (mode === DOWNCASE) return DOWNCASE;
  if (mode === CAPITALIZE) return CAPITALIZE;
  return badControlVariable(PRINT_CASE, "(member :upcase :downcase :capitalize)", UPCASE);
}
