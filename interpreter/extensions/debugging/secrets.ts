/** Keeps passwords out of backtraces, which end up in logs. */
import { isString, stringText } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { variableIn } from "./inspector.ts";

export const HIDDEN = "#<hidden>";

/** Names of variables, keywords and keys whose value is a secret. */
export const SECRET_NAME = /passw(or)?d|passphrase|secret/i;
/** CLSQL's `(host database user password ...)`, or the same as a string with slashes. */
const SPECIFICATION_NAME = /connection_?spec/i;

/** A string as it is printed, after the name that it is the value of, if there is one. */
const LITERAL = /([^\s()"]+ (?:\. )?)?("(?:[^"\\]|\\.)*"?)/gs;
const PASSWORD_IN_TEXT = /:\/\/[^/\s:@]*:[^/\s@]+@|password=/i;

/** A shorter secret would be found by chance in other words, so it is sought only in strings. */
const SHORTEST_DISTINCT = 6;

const declared = new Set<string>();

// From now on no backtrace shows the string. Anything else is ignored.
defineFunction("note-secret", "object", (object: Value) => {
  if (isString(object)) declared.add(stringText(object));
  return object;
});

function secretsOf(name: string, value: Value): Value[] {
  if (SECRET_NAME.test(name)) return [value];
  if (!SPECIFICATION_NAME.test(name)) return [];
  if (isString(value)) return stringText(value).split("/").length > 2 ? [value] : [];
  let rest: Value = value;
  for (let skipped = 0; skipped < 3 && rest instanceof Cons; skipped++) rest = rest.cdr;
  return rest instanceof Cons ? [rest.car] : [];
}

export class Secrets {
  /** Each as it is, and as it is printed in a string. */
  private readonly texts: string[];

  /** The scopes are those of the Lisp frames, the library's too. */
  constructor(scopes: readonly object[]) {
    const held = scopes.flatMap((scope) =>
      Object.keys(scope).flatMap((name) => secretsOf(name, variableIn([scope], name) as Value)),
    );
    this.texts = [...declared, ...held.filter((value) => isString(value)).map(stringText)]
      .filter((text) => text !== "")
      .flatMap((text) => [text, text.replace(/["\\]/g, "\\$&")]);
  }

  /** Printed Lisp or a line of source, with `replace` of each secret in its place. */
  concealedIn(text: string, replace: (secret: string) => string = () => HIDDEN): string {
    const shown = text.replace(LITERAL, (whole, name: string | undefined, literal: string) => {
      const secret =
        SECRET_NAME.test(name ?? "") ||
        PASSWORD_IN_TEXT.test(literal) ||
        this.texts.some((each) => literal.includes(each));
      return secret ? (name ?? "") + replace(literal) : whole;
    });
    return this.texts
      .filter(({ length }) => length >= SHORTEST_DISTINCT)
      .reduce((rest, each) => rest.replaceAll(each, () => replace(each)), shown);
  }
}
