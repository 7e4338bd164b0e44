/** Logical hosts and their translations. */
import { isString, stringText } from "../../objects/array.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { checkString, listToArray } from "../../runtime/checks.ts";
import { errorOfType, simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { checkLogicalHost } from "./components.ts";
import { checkParsed, explicitHost, logicalHosts, toPathname, tryParsing } from "./designators.ts";
import { translateLogicalPathname } from "./matching.ts";
import { parseLogical } from "./parsing.ts";
import { Pathname } from "./pathname.ts";

defineFunction("logical-pathname", "pathspec", (given: Value) => {
  const text = isString(given) ? stringText(given) : undefined;
  const parsed = text === undefined ? toPathname(given) : tryParsing(text, null);
  if (parsed instanceof Pathname && parsed.host !== null) return parsed;
  const initargs = { datum: given, "expected-type": lisp`logical-pathname` };
  return errorOfType("type-error", initargs, "~s does not stand for a logical pathname.", given);
});

defineFunction("translate-logical-pathname", "pathname &key", (given: Value) =>
  translateLogicalPathname(toPathname(given)),
);

defineFunction(
  "logical-pathname-translations",
  "host",
  (host: Value) => logicalHosts.get(checkLogicalHost(host))?.specification ?? null,
  { returns: "list" },
);

function parseRule(rule: Value, host: string): [from: Pathname, to: Pathname] {
  const parts = listToArray(rule);
  if (parts.length < 2) typeError(rule, "(cons t cons)");
  const [from, to] = parts.slice(0, 2).map((part, place) => {
    if (!isString(part)) return toPathname(part);
    const text = stringText(part);
    const logical = place === 0 && explicitHost(text) === undefined;
    return checkParsed(logical ? parseLogical(text, host) : tryParsing(text, null), text);
  });
  if (from.host !== host) simpleError("~s is not a logical pathname on the host ~a.", from, host);
  return [from, to];
}

defineFunction(
  "(setf logical-pathname-translations)",
  "translations host",
  (specification: Value, hostName: Value) => {
    const host = checkString(hostName).toUpperCase();
    if (!/^[A-Z0-9-]+$/.test(host)) {
      simpleError(
        "A logical host's name has only letters, digits and hyphens, unlike ~s.",
        hostName,
      );
    }
    const previous = logicalHosts.get(host);
    // The rules may name the host, so it must exist while they are parsed.
    let defined = previous;
    logicalHosts.set(host, previous ?? { specification: null, rules: [] });
    try {
      const rules = listToArray(specification).map((rule) => parseRule(rule, host));
      defined = { specification, rules };
    } finally {
      if (defined === undefined) logicalHosts.delete(host);
      else logicalHosts.set(host, defined);
    }
    return specification;
  },
);

defineFunction("load-logical-pathname-translations", "host", (host: Value) => {
  if (logicalHosts.has(checkString(host).toUpperCase())) return null;
  const message = "The logical host ~s is not defined. Use (SETF LOGICAL-PATHNAME-TRANSLATIONS).";
  return simpleError(message, host);
});
