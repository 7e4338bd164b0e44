/**
 * The initial and the standard pprint dispatch table exist from the start, so that binding
 * `*print-pprint-dispatch*` loads nothing. `stdlib-lisp/standard/pretty/dispatch.lisp` works on them.
 */
import { StructureLayout } from "../objects/instance.ts";
import { lispSymbol } from "../objects/package.ts";
import { setDefinition } from "../runtime/definitions.ts";
import { defineVariable } from "../runtime/variables.ts";

const name = lispSymbol("pprint-dispatch-table");
const layout = new StructureLayout(name, undefined, ["entries", "plain-operators"].map(lispSymbol));
setDefinition(name, "STRUCTURE", layout);

const current = defineVariable("*print-pprint-dispatch*", new layout.construct(null, null));
defineVariable("*standard-pprint-dispatch*", new layout.construct(null, null));

/** Whether the current table may have entries of a user's. Only those can apply to an atom. */
export function hasDispatchEntries(): boolean {
  const table = current.value;
  return table instanceof layout.construct ? table.s0 !== null : table !== null;
}
