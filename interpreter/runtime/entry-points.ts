/**
 * The code that checks a function's arguments, for compiled functions and primitives alike.
 * A missing argument is `undefined`, and a function with a limit takes one parameter past it,
 * which must stay `undefined`.
 */
import type { Primitive } from "../objects/primitive.ts";
import { LispSymbol, T } from "../objects/symbol.ts";
import type { LispFunction, Value } from "../objects/value.ts";
import { argumentCountError, checkKeywordArguments } from "./arguments.ts";
import { arrayOf } from "./dynamic-calls.ts";
import { mangleFunctionName } from "./mangling.ts";
import { signatureOf } from "./primitives.ts";
import { registers } from "./values.ts";

/** The parameter list and the first statement. `more` is the array of any further arguments. */
export function entryCode(
  name: string,
  positional: readonly string[],
  required: number,
  more: string | undefined,
): { parameters: string; check: string } {
  const seen = more === undefined ? [...positional, "excess"] : positional;
  const faults = more === undefined ? ["excess !== undefined"] : [];
  if (required > 0) faults.unshift(`${positional[required - 1]} === undefined`);
  const report = [name, required, more === undefined ? positional.length : -1, ...seen].join(", ");
  return {
    parameters: (more === undefined ? seen : [...positional, `...${more}`]).join(", "),
    check: faults.length === 0 ? "" : `if (${faults.join(" || ")}) argumentCountError(${report});`,
  };
}

/** Moves keyword arguments from the array `more` into variables that start as `undefined`. */
export function keywordCode(
  name: string,
  more: string,
  keys: readonly (readonly [keyword: string, variable: string])[],
  allowOtherKeys: boolean,
): string {
  const known = keys.map(([keyword]) => keyword).join(", ");
  const check = `checkKeywordArguments(${name}, ${more}, arrayOf(${known}), ${allowOtherKeys});`;
  const cases = keys.map(
    ([keyword, variable]) => `if (key === ${keyword}) ${variable} = ${more}[at + 1];\nelse `,
  );
  // From right to left, so that the leftmost of two equal keywords wins.
  return [
    "{",
    `let strange = (${more}.length & 1) !== 0;`,
    `for (let at = ${more}.length - 2; at >= 0; at -= 2) {`,
    `const key = ${more}[at];`,
    `${cases.join("")}${allowOtherKeys ? "if (!(key instanceof LispSymbol)) " : ""}strange = true;`,
    "}",
    `if (strange) ${check}`,
    "}",
  ].join("\n");
}

/** A function of its own for each primitive, so that V8 keeps type feedback for each. */
export function makeEntryPoint(primitive: Primitive, name: Value): LispFunction {
  const { required, optional, rest, keys, allowOtherKeys } = signatureOf(primitive);
  const positional = Array.from({ length: required + optional }, (_, index) => `a${index}`);
  const keyPairs = (keys ?? []).map((_, index) => [`keys[${index}]`, `k${index}`] as const);
  const keyVariables = keyPairs.map(([, variable]) => variable);
  const more = rest || keys !== undefined ? "more" : undefined;
  const { parameters, check } = entryCode("name", positional, required, more);
  const finish = (call: string): string => {
    if (primitive.result === "values") return `return ${call};`;
    const value = primitive.result === "boolean" ? `${call} ? T : null` : call;
    return `{ const result = ${value}; registers.count = 1; return result; }`;
  };
  const lines = [check];
  if (keyVariables.length > 0) lines.push(`let ${keyVariables.join(", ")};`);
  if (keys !== undefined) lines.push(keywordCode("name", "more", keyPairs, allowOtherKeys));
  const args = [...positional, ...(rest ? ["more"] : []), ...keyVariables];
  lines.push(finish(`implementation(${args.join(", ")})`));
  const label = primitive.setf ? `(SETF ${primitive.symbol.name})` : primitive.symbol.name;
  const scope = {
    name,
    keys,
    implementation: primitive.implementation,
    binary: primitive.options?.binary,
    LispSymbol,
    T,
    registers,
    argumentCountError,
    arrayOf,
    checkKeywordArguments,
  };
  const definition = `(${parameters}) {\n${lines.join("\n")}\n}`;
  // Two arguments need no array. V8 makes none for `arguments` that are only passed on.
  const pairing = `const general = function ${definition};
    return function ${mangleFunctionName(label)}(a0, a1, excess) {
      if (a1 !== undefined && excess === undefined) ${finish("binary(a0, a1)")}
      return general.apply(undefined, arguments);
    }`;
  const code =
    scope.binary === undefined
      ? `return function ${mangleFunctionName(label)}${definition}`
      : pairing;
  const make = new Function(...Object.keys(scope), `"use strict"; ${code}`);
  return make(...Object.values(scope)) as LispFunction;
}
