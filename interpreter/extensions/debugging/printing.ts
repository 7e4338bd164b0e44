/** Printing for reports, which must end whatever the object and its PRINT-OBJECT method do. */
import { lispSymbol } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { HANDLER_CLUSTERS } from "../../primitives/clos/escapes.ts";
import { DEBUGGER } from "../../primitives/control/calling.ts";
import { printToText } from "../../printer/index.ts";
import { Unwind } from "../../runtime/exits.ts";
import { withBindings } from "../../runtime/variables.ts";
import type { Frame } from "./frames.ts";
import { HIDDEN, SECRET_NAME, type Secrets } from "./secrets.ts";

export interface Bounds {
  readonly length: number;
  readonly level: number;
}

class PrintingFailed extends Unwind {}

/** `undefined` if printing fails. */
export function boundedText(
  object: Value,
  escape: boolean,
  { length, level }: Bounds,
): string | undefined {
  const giveUp = (): never => {
    throw new PrintingFailed();
  };
  const bindings = [
    [lispSymbol("*print-circle*"), T],
    [lispSymbol("*print-readably*"), null],
    [lispSymbol("*print-length*"), length],
    [lispSymbol("*print-level*"), level],
    [lispSymbol("*debugger-hook*"), null],
    ...(escape ? ([[lispSymbol("*print-pretty*"), null]] as const) : []),
    [DEBUGGER, giveUp],
    [HANDLER_CLUSTERS, null],
  ] as const;
  try {
    return withBindings(bindings, () => printToText(object, escape));
  } catch (thrown) {
    if (thrown instanceof Unwind && !(thrown instanceof PrintingFailed)) throw thrown;
    return undefined;
  }
}

const ARGUMENT: Bounds = { length: 6, level: 3 };
const NAME: Bounds = { length: 12, level: 5 };
/** In characters. The printer's variables do not bound a string or an integer. */
const WIDEST_ARGUMENT = 60;
const MOST_ARGUMENTS = 12;

function abbreviated(text: string): string {
  const line = text.replace(/\s*\n\s*/g, " ");
  return line.length > WIDEST_ARGUMENT
    ? `${line.slice(0, WIDEST_ARGUMENT).toWellFormed()}...`
    : line;
}

/** `(NAME ARGUMENT...)` on one line, or the bare name where the arguments are not known. */
export function callText({ name, lispName, arguments: values }: Frame, secrets: Secrets): string {
  const operator = lispName === undefined ? name : boundedText(lispName, true, NAME);
  if (operator === undefined || values === undefined) return operator ?? "top level";
  const texts = values.slice(0, MOST_ARGUMENTS).map((value, index) => {
    const text = boundedText(value, true, ARGUMENT) ?? "#<unprintable>";
    // A keyword may say that the next argument is a secret.
    const before = values[index - 1];
    const secret = before instanceof LispSymbol && SECRET_NAME.test(before.name);
    return secret && text.startsWith('"') ? HIDDEN : abbreviated(secrets.concealedIn(text));
  });
  return `(${[operator, ...texts, ...(values.length > MOST_ARGUMENTS ? ["..."] : [])].join(" ")})`;
}
