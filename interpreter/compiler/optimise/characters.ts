/** Comparing characters, and their codes. One that comes straight from a string needs no object. */
import { Character } from "../../objects/character.ts";
import { lispSymbol } from "../../objects/package.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression } from "../emit/expression.ts";
import * as types from "../lattice.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import { defineOpenCoder, evaluateLeaves } from "./coder.ts";
import { inSimpleString } from "./element-places.ts";

const [CHAR, SCHAR, AREF] = ["char", "schar", "aref"].map(lispSymbol);

function isStringRead(node: Node): node is PrimitiveCall {
  if (node.kind !== "primitive" || node.primitive.setf || node.args.length !== 2) return false;
  const { symbol } = node.primitive;
  if (symbol === AREF) return typeOf(node.args[0]).bits === types.SIMPLE_STRING;
  return symbol === CHAR || symbol === SCHAR;
}

/** Whether evaluating it can change no string. */
function isQuiet(node: Node): boolean {
  if (node.kind === "constant" || node.kind === "variable") return true;
  return isStringRead(node) && node.args.every(isQuiet);
}

/** A read is put off until all the arguments are evaluated, so no later one may have an effect. */
function fusedReads({ args }: PrimitiveCall): Node[] {
  return args.filter((arg, index) => isStringRead(arg) && args.slice(index + 1).every(isQuiet));
}

/** `combine` takes the code of each argument, or each itself if `identity` will do and none is read. */
function emitOnCodes(
  out: Emitter,
  call: PrimitiveCall,
  identity: boolean,
  combine: (codes: string[]) => string,
): string {
  const fused = fusedReads(call);
  const { operand, slow } = evaluateLeaves(out, call, (node) => fused.includes(node));
  const terms = call.args.map((arg): [guard: string, code: string] => {
    if (isStringRead(arg) && fused.includes(arg)) {
      const [string, index] = arg.args.map(operand);
      return [inSimpleString(string, index), `${string}.codeAt(${index})`];
    }
    const guard = operand(arg).is(types.CHARACTER);
    if (identity && fused.length === 0) return [guard, `${operand(arg)}`];
    const known = arg.kind === "constant" && arg.value instanceof Character && arg.value;
    return [guard, known ? `${known.code}` : `${operand(arg)}.code`];
  });
  const guard = allOf(...terms.map(([test]) => test));
  return choice(guard, combine(terms.map(([, code]) => code)), slow);
}

for (const [name, operator] of [
  ["char=", "==="],
  ["char/=", "!=="],
  ["char<", "<"],
  ["char>", ">"],
  ["char<=", "<="],
  ["char>=", ">="],
]) {
  defineOpenCoder(name, {
    emit: (out, call): Expression | undefined => {
      if (call.args.length !== 2) return undefined;
      const compare = (codes: string[]): string => `(${codes.join(` ${operator} `)})`;
      return computed(emitOnCodes(out, call, operator.length === 3, compare), "boolean");
    },
  });
}

defineOpenCoder("char-code", {
  type: () => types.integerRange(0, 0x10ffff),
  emit: (out, call) => computed(emitOnCodes(out, call, false, ([code]) => code)),
});
