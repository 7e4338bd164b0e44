/** The bindings of WITH-STANDARD-IO-SYNTAX. */
import { CL_USER, lispSymbol } from "../objects/package.ts";
import { T } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { standardReadtable } from "../reader/readtable.ts";
import { isModuleLoaded } from "../runtime/autoload.ts";
import { callLisp } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { defineValuesFunction } from "../runtime/primitives.ts";
import { collectValues, returnValues } from "../runtime/values.ts";
import { withBindings } from "../runtime/variables.ts";
import { PRINT_PPRINT_DISPATCH, UPCASE } from "./variables.ts";

const STANDARD_BINDINGS = Object.entries<Value>({
  "*package*": CL_USER,
  "*print-array*": T,
  "*print-base*": 10,
  "*print-case*": UPCASE,
  "*print-circle*": null,
  "*print-escape*": T,
  "*print-gensym*": T,
  "*print-length*": null,
  "*print-level*": null,
  "*print-lines*": null,
  "*print-miser-width*": null,
  "*print-pretty*": null,
  "*print-radix*": null,
  "*print-readably*": T,
  "*print-right-margin*": null,
  "*read-base*": 10,
  "*read-default-float-format*": lispSymbol("single-float"),
  "*read-eval*": T,
  "*read-suppress*": null,
  "*readtable*": standardReadtable,
}).map(([name, value]) => [lispSymbol(name), value] as const);

// NIL stands for the standard dispatch table, and is bound without loading the pretty printer.
defineValuesFunction("call-with-standard-io-syntax", "function", (fn: Value) => {
  const table = PRINT_PPRINT_DISPATCH.value;
  PRINT_PPRINT_DISPATCH.value = null;
  let results: Value[];
  try {
    results = collectValues(withBindings(STANDARD_BINDINGS, toFunction(fn)));
  } finally {
    PRINT_PPRINT_DISPATCH.value = table;
    // If it loaded meanwhile, its DEFVAR saw this binding and gave no global value.
    if (table === undefined && isModuleLoaded("pretty")) {
      PRINT_PPRINT_DISPATCH.value = callLisp("copy-pprint-dispatch", null);
    }
  }
  return returnValues(results);
});
