/** The special operators of control, values and evaluation time. */
import { Cons } from "../../objects/cons.ts";
import { isBoxedNumber } from "../../objects/eql.ts";
import { isInteger } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { isSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { programError } from "../../runtime/errors.ts";
import { compilation } from "../compilation.ts";
import { type Environment, NULL_ENVIRONMENT } from "../environment.ts";
import { evaluate } from "../top-level.ts";
import { Block, constant, type Node, Tagbody } from "../tree.ts";
import { INTEGER } from "../lattice.ts";
import { warnHere } from "../warnings/review.ts";
import { checkDeclaredType } from "../warnings/type-conflicts.ts";
import { checked, expand, expandAll, expandSequence } from "./expand.ts";
import { firstValueType } from "./function-types.ts";
import { expandValueReceiver, lambdaSource } from "./lambda.ts";
import { macroexpandOnce } from "./macroexpand.ts";
import { defineNativeMacro, defineSpecialOperator } from "./registry.ts";
import { formArguments, literalLambda, syntaxList } from "./syntax.ts";

defineSpecialOperator("quote", (form) => constant(formArguments(form, 1, 1)[0]));

defineSpecialOperator("if", (form, env) => {
  const parts = formArguments(form, 2);
  if (parts.length > 3) {
    programError("IF has too many parts in ~s. PROGN makes one branch of several forms.", form);
  }
  const [test, then, otherwise = constant(null)] = expandAll(parts, env);
  if (test.kind === "constant") return test.value === null ? otherwise : then;
  return { kind: "if", test, then, otherwise };
});

const OTHERWISE = lispSymbol("otherwise");

/** CASE becomes a `switch`, unless it is malformed or a key needs EQL. */
defineNativeMacro("case", (form, env) => {
  const [key, ...written] = formArguments(form, 1);
  const clauses = written.map((clause) => syntaxList(clause, "a clause of CASE"));
  const isDefault = (keys: Value): boolean => keys === T || keys === OTHERWISE;
  const fallback = isDefault(clauses.at(-1)?.[0] ?? null) ? clauses.pop() : undefined;
  const keyLists = clauses.map(([keys]) =>
    keys === null || keys instanceof Cons ? syntaxList(keys, "a list of keys") : [keys],
  );
  const malformed = clauses.some((clause) => clause.length === 0 || isDefault(clause[0]));
  if (malformed || keyLists.some((keys) => keys.some(isBoxedNumber))) {
    return expand(macroexpandOnce(form, env) ?? null, env);
  }
  const seen = new Set<Value>();
  for (const keys of keyLists) {
    const repeated = keys.find((each) => seen.has(each));
    if (repeated !== undefined) {
      warnHere(env, "STYLE-WARNING", "The key ~s is in an earlier clause of CASE too.", repeated);
    }
    for (const each of keys) seen.add(each);
  }
  return {
    kind: "case",
    key: expand(key, env),
    clauses: clauses
      .map((clause, index) => ({
        keys: keyLists[index],
        body: expandSequence(clause.slice(1), env),
      }))
      .filter(({ keys }) => keys.length > 0),
    otherwise: expandSequence(fallback?.slice(1) ?? [], env),
  };
});

defineSpecialOperator("block", (form, env) => {
  const [name, ...forms] = formArguments(form, 1);
  if (!isSymbol(name)) programError("~s is not a symbol, so it cannot name a block.", name);
  const block = new Block(name);
  const body = expandSequence(forms, env.bind("block", name, { block, depth: env.depth }));
  return block.used ? { kind: "block", block, body } : body;
});

const NO_BLOCK = "No block named ~s is visible to return from.";
const NO_NIL_BLOCK = `${NO_BLOCK} RETURN leaves a loop, and (RETURN-FROM NAME) a function.`;

defineSpecialOperator("return-from", (form, env) => {
  const [name, value = null] = formArguments(form, 1, 2);
  const { block, depth } =
    env.find("block", name) ?? programError(name === null ? NO_NIL_BLOCK : NO_BLOCK, name);
  block.used = true;
  block.usedInFunction ||= depth !== env.depth;
  return { kind: "returnFrom", block, value: expand(value, env) };
});

defineSpecialOperator("tagbody", (form, env) => {
  const tagbody = new Tagbody();
  const segments: Value[][] = [[]];
  let inner = env;
  for (const item of formArguments(form, 0)) {
    if (item instanceof Cons) segments[segments.length - 1].push(item);
    else if (!isSymbol(item) && !isInteger(item)) {
      programError("~s is neither a tag nor a statement, so TAGBODY cannot hold it.", item);
    } else if (inner.find("tag", item)?.tagbody === tagbody) {
      programError("The tag ~s occurs twice in one TAGBODY.", item);
    } else inner = inner.bind("tag", item, { tagbody, segment: segments.push([]) - 1 });
  }
  if (segments.length === 1) return expandSequence([...segments[0], null], env);
  return {
    kind: "tagbody",
    tagbody,
    segments: segments.map((forms) => expandSequence(forms, inner)),
  };
});

defineSpecialOperator("go", (form, env) => {
  const [tag] = formArguments(form, 1, 1);
  const target = env.find("tag", tag) ?? programError("No tag named ~s is visible to go to.", tag);
  return { kind: "go", tag, ...target };
});

defineSpecialOperator("catch", (form, env) => {
  const [tag, ...body] = formArguments(form, 1);
  return { kind: "catch", tag: expand(tag, env), body: expandSequence(body, env) };
});

defineSpecialOperator("throw", (form, env) => {
  const [tag, value] = expandAll(formArguments(form, 2, 2), env);
  return { kind: "throw", tag, value };
});

defineSpecialOperator("unwind-protect", (form, env) => {
  const [body, ...cleanup] = formArguments(form, 1);
  return { kind: "unwindProtect", body: expand(body, env), cleanup: expandSequence(cleanup, env) };
});

defineSpecialOperator("multiple-value-call", (form, env) => {
  const [callee, ...forms] = formArguments(form, 1);
  const lambda = forms.length === 1 ? literalLambda(callee) : undefined;
  const received = lambda && expandValueReceiver(lambdaSource(lambda, env), forms[0]);
  if (received !== undefined) return received;
  return {
    kind: "call",
    callee: expand(callee, env),
    args: expandAll(forms, env),
    spread: "values",
  };
});

defineSpecialOperator("multiple-value-prog1", (form, env) => {
  const [first, ...effects] = formArguments(form, 1);
  return { kind: "valuesProg1", first: expand(first, env), effects: expandSequence(effects, env) };
});

defineSpecialOperator("the", (form, env) => {
  const [specifier, inner] = formArguments(form, 2, 2);
  const value = expand(inner, env);
  const node = checked(value, [firstValueType(specifier)], env);
  if (node === value || node.kind !== "the") return node;
  checkDeclaredType(node, value, env);
  // Integer arithmetic is fast without the type, and modular arithmetic is faster without the check.
  return !env.safe && node.bound.bits === INTEGER && value.kind === "primitive" ? value : node;
});

export interface Situations {
  readonly compile: boolean;
  readonly load: boolean;
  readonly execute: boolean;
}

export function parseEvalWhen(form: Cons): { situations: Situations; forms: Value[] } {
  const [list, ...forms] = formArguments(form, 1);
  const written = syntaxList(list, "a list of situations");
  const has = (...names: string[]): boolean =>
    names.some((name) => written.includes(lispSymbol(name)));
  const situations = {
    compile: has(":compile-toplevel", "compile"),
    load: has(":load-toplevel", "load"),
    execute: has(":execute", "eval"),
  };
  return { situations, forms };
}

defineSpecialOperator("eval-when", (form: Cons, env: Environment): Node => {
  const { situations, forms } = parseEvalWhen(form);
  return expandSequence(situations.execute ? forms : [], env);
});

defineSpecialOperator("load-time-value", (form) => {
  const [value] = formArguments(form, 1, 2);
  if (compilation.toFile) return { kind: "loadTime", form: value };
  return constant(evaluate(value, NULL_ENVIRONMENT));
});
