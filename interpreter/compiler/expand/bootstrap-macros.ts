/** The macros that the first Lisp file needs in order to define the others. */
import { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { isSymbol, LispSymbol, recordToSymbol } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { expandBackquote } from "../../reader/backquote.ts";
import { argumentCountError } from "../../runtime/arguments.ts";
import { checkCons, stringDesignator } from "../../runtime/checks.ts";
import { definitionOf, setDefinition } from "../../runtime/definitions.ts";
import { programError } from "../../runtime/errors.ts";
import { setFunctionInfo } from "../../runtime/function-info.ts";
import { parseFunctionName } from "../../runtime/functions.ts";
import { single } from "../../runtime/values.ts";
import { type Environment, toEnvironment } from "../environment.ts";
import { announceFunction, checkSingleDefinition } from "../warnings/names.ts";
import { namedBody } from "./binding-forms.ts";
import { INLINE, inlineNamespaces } from "./calls.ts";
import { parseBody } from "./declarations.ts";
import { Destructurer } from "./destructuring.ts";
import { proclaimedArguments } from "./function-types.ts";
import { parseLambdaList } from "./lambda-list.ts";
import { formArguments, functionNameSyntax, syntaxList } from "./syntax.ts";
import { parseForm } from "../../objects/template.ts";

/** `lambdaList` has required parameters, and may end in a rest parameter. */
function defineMacro(
  name: string,
  lambdaList: string,
  expander: (args: Value[], env: Environment) => Value,
): void {
  const symbol = lispSymbol(name);
  const written = parseForm(`(${lambdaList})`);
  const { required, rest } = parseLambdaList(written, "macro");
  const most = rest === undefined ? required.length : Infinity;
  const fn: LispFunction = (...args) => {
    if (args.length !== 2) argumentCountError(symbol, 2, 2, ...args);
    const parts = formArguments(checkCons(args[0]), required.length, most);
    return single(expander(parts, toEnvironment(args[1])));
  };
  setFunctionInfo(fn, { name: symbol, lambdaList: written });
  setDefinition(symbol, "MACRO", fn);
}

function atAllTimes(...forms: Value[]): Value {
  return lisp`(eval-when (:compile-toplevel :load-toplevel :execute) @${forms})`;
}

defineMacro("lambda", "lambda-list &body body", (parts) => lisp`#'(lambda @${parts})`);

defineMacro("quasiquote", "template", ([template]) => expandBackquote(template));

defineMacro("defun", "name lambda-list &body body", ([written, lambdaList, ...body], env) => {
  if (written instanceof Cons && parseFunctionName(written) === undefined) {
    const message = "~s is not a function name. The parameters follow it: (DEFUN NAME (X) ...).";
    programError(message, written);
  }
  const name = functionNameSyntax(written);
  const types = proclaimedArguments(name);
  const typed = types.length === 0 ? [] : [lisp`(declare (argument-types @${types}))`];
  const lambda = lisp`(lambda ${lambdaList} @${typed} @${namedBody(name, body)})`;
  const { documentation } = parseBody(body, true);
  const install = lisp`(install-function '${written} #'${lambda} '${lambdaList} ${documentation})`;
  announceFunction(name, { lambdaList });
  checkSingleDefinition(name);
  const inline = definitionOf(name.symbol, inlineNamespaces(name.setf).policy) === INLINE;
  if (!inline || !env.bindsNothing) return install;
  return lisp`(progn ${install} ${atAllTimes(lisp`(keep-inline-source '${written} '${lambda})`)})`;
});

/**
 * `(macro-lambda name lambda-list . body)` is a function of a form and an environment. The name may
 * be `(name :default form :arguments function)`, to give the default of optional parameters and the
 * function that finds the arguments in the form.
 */
defineMacro("macro-lambda", "name lambda-list &body body", ([designator, lambdaList, ...body]) => {
  const [name, ...options] = isSymbol(designator) ? [designator] : syntaxList(designator, "a name");
  const option = (key: string, fallback: Value): Value => {
    const at = options.indexOf(lispSymbol(key));
    return at < 0 ? fallback : options[at + 1];
  };
  const [form, env] = [new LispSymbol("FORM"), new LispSymbol("ENVIRONMENT")];
  const pattern = parseLambdaList(lambdaList, "macro");
  const destructurer = new Destructurer(name, option(":default", null));
  if (pattern.environment) destructurer.bindTarget(pattern.environment, env);
  if (pattern.whole !== undefined) destructurer.bindTarget(pattern.whole, form);
  const args = lisp`(${option(":arguments", lispSymbol("cdr"))} ${form})`;
  destructurer.bindParts(pattern, lambdaList, args);
  const { forms, declarations } = parseBody(body, true);
  return lisp`#'(lambda (${form} ${env})
                  (declare (function-name ${name}) (compact-code) (ignorable ${env}))
                  (let* (@${destructurer.bindings}) @${declarations} (block ${name} @${forms})))`;
});

defineMacro("defmacro", "name lambda-list &body body", ([name, lambdaList, ...body]) => {
  if (!isSymbol(name)) programError("~s is not a symbol, so it cannot name a macro.", name);
  checkSingleDefinition(functionNameSyntax(name));
  const expander = lisp`(macro-lambda ${name} ${lambdaList} @${body})`;
  const { documentation } = parseBody(body, true);
  return atAllTimes(lisp`(install-macro '${name} ${expander} '${lambdaList} ${documentation})`);
});

defineMacro(
  "define-compiler-macro",
  "name lambda-list &body body",
  ([name, lambdaList, ...body]) => {
    const label = lisp`(${recordToSymbol(functionNameSyntax(name).symbol)} :arguments call-arguments)`;
    const expander = lisp`(macro-lambda ${label} ${lambdaList} @${body})`;
    const { documentation } = parseBody(body, true);
    return atAllTimes(lisp`(install-compiler-macro '${name} ${expander} ${documentation})`);
  },
);

defineMacro(
  "destructuring-bind",
  "lambda-list expression &body body",
  ([pattern, value, ...body]) => {
    if (pattern !== null && !(pattern instanceof Cons))
      programError("~s is not a lambda list.", pattern);
    const destructurer = new Destructurer(lispSymbol("destructuring-bind"), null);
    destructurer.bindPattern(pattern, value);
    return lisp`(let* (@${destructurer.bindings}) @${body})`;
  },
);

defineMacro("in-package", "name", ([name]) =>
  atAllTimes(lisp`(setq *package* (find-live-package ${makeString(stringDesignator(name))}))`),
);

defineMacro("declaim", "&rest specifiers", (specifiers) =>
  atAllTimes(...specifiers.map((specifier) => lisp`(proclaim '${specifier})`)),
);
