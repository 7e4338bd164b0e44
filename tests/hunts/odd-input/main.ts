/** `node main.cjs HUNT ROOT SEED`, in a scratch folder. Faults are added to the file `faults`. */
import { huntFunctions } from "./functions.ts";
import { huntForms, huntNamestrings } from "./mutations.ts";
import { Session } from "./session.ts";

/** Faults that the session must notice, or the hunts prove nothing. */
function plantFaults(root: string): void {
  const session = new Session(root);
  const handled = session.evaluate("(lambda (function) (ignore-errors (funcall function)))");
  session.attempt("nothing", () => [session.api.list(undefined)]);
  session.attempt("exception", () => [handled(() => BigInt(0.5))]);
}

const HUNTS = {
  planted: plantFaults,
  functions: huntFunctions,
  forms: huntForms,
  namestrings: huntNamestrings,
};
const [hunt, root, seed] = process.argv.slice(2);
HUNTS[hunt](root, Number(seed));
