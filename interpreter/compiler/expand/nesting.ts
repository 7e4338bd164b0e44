/**
 * A limit on the nesting of forms, macro expansions included. Without it, a macro that contains
 * itself would take many seconds to fill a large stack, as each collection scans all of it.
 */
import { Cons } from "../../objects/cons.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { errorOfType } from "../../runtime/errors.ts";
import { perThreadField } from "../../runtime/thread-state.ts";

const NESTING_LIMIT = 20_000;

/** Whoever calls `enterForm` puts back the depth that it returns, in a `finally`. */
export const nesting: { depth: number } = { depth: 0 };
perThreadField(nesting, "depth", () => 0);

export function enterForm(form: Value): number {
  const outer = nesting.depth++;
  const name = form instanceof Cons ? form.car : form;
  if (outer < NESTING_LIMIT || !(name instanceof LispSymbol)) return outer;
  // A handler may evaluate forms of its own.
  nesting.depth = 0;
  return errorOfType(
    "storage-condition",
    {},
    "Forms nest too deeply, at ~s. The expansion of a macro may contain itself.",
    name,
  );
}
