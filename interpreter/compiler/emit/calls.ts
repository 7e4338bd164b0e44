/** Calls of primitives and of function objects, and multiple values. */
import { lispSymbol } from "../../objects/package.ts";
import type { Primitive } from "../../objects/primitive.ts";
import { signatureOf } from "../../runtime/primitives.ts";
import { enclosedBody } from "../analyse/returned-exits.ts";
import { emitOnComplexes, emitOnWords, openCoderFor } from "../optimise/index.ts";
import { type Node, type NodeOf, type PrimitiveCall, typeOf } from "../tree.ts";
import { FUNCTION } from "../lattice.ts";
import { deliver, emit, emitIntoRegisters, emitNames, emitOperands, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import {
  computed,
  type Destination,
  EFFECT,
  type Expression,
  lispCall,
  NIL,
  wantsAllValues,
} from "./expression.ts";
import { passingExit } from "./leaving.ts";

/** The name of a primitive's implementation, or of its version for two arguments. */
export function implementationOf(out: Emitter, primitive: Primitive, binary: boolean): string {
  const { symbol, setf } = primitive;
  return out.link({ kind: "primitive", symbol, setf, binary }, `primitive ${binary}`, primitive);
}

/** The call of the implementation on arguments that are Lisp objects. */
function directCall(out: Emitter, call: PrimitiveCall, args: readonly string[]): string {
  return callWith(out, call, args, (items) => `[${items}]`);
}

/** Likewise, for the cases that open code leaves. */
export function slowCall(out: Emitter, call: PrimitiveCall, args: readonly string[]): string {
  return callWith(out, call, args, (items) => `arrayOf(${items})`);
}

function callWith(
  out: Emitter,
  call: PrimitiveCall,
  args: readonly string[],
  restArray: (items: string) => string,
): string {
  const { primitive, parameters } = call;
  const binary = args.length === 2 && primitive.options?.binary !== undefined;
  const arranged = parameters.map((parameter) => {
    if (parameter === undefined) return "undefined";
    return typeof parameter === "number"
      ? args[parameter]
      : restArray(parameter.map((at) => args[at]).join(", "));
  });
  while (arranged.at(-1) === "undefined") arranged.pop();
  const callee = implementationOf(out, primitive, binary);
  return out.at(call.position, `${callee}(${(binary ? args : arranged).join(", ")})`);
}

/** Whether the implementation takes each argument once, in the order in which they are written. */
function keepsOrder({ args, parameters }: PrimitiveCall): boolean {
  const used = parameters.flat().filter((index) => index !== undefined);
  const isPassed = (arg: Node, index: number): boolean =>
    arg.kind === "constant" || used.includes(index);
  const moving = used.filter((index) => args[index].kind !== "constant");
  return (
    moving.every((index, at) => at === 0 || index > moving[at - 1]) &&
    (used.length === args.length || args.every(isPassed))
  );
}

export function emitPrimitive(out: Emitter, call: PrimitiveCall, allValues: boolean): Expression {
  const { primitive } = call;
  const several = allValues && primitive.result === "values";
  const onPairs =
    several || out.frame.compact
      ? undefined
      : (emitOnWords(out, call) ?? emitOnComplexes(out, call));
  if (onPairs !== undefined) return onPairs;
  const coder = openCoderFor(call);
  if (coder !== undefined && (coder.always || !out.frame.compact)) {
    const open = (several ? coder.emitValues : coder.emit)?.(out, call);
    if (open !== undefined) return open;
  }
  const representation = primitive.result === "boolean" ? "boolean" : "object";
  const template = primitive.options?.inline;
  const onlyRequired = call.args.length === signatureOf(primitive).required;
  if (template !== undefined && onlyRequired && !several && !out.frame.compact) {
    const args = emitNames(out, call.args).map((arg) => out.hold(asObject(out, arg)).code);
    const code = template.replace(/\$(\d|t|slow)/g, (_, hole: string) => {
      if (hole === "slow") return slowCall(out, call, args);
      return hole === "t" ? "t" : `(${args[Number(hole)]})`;
    });
    return computed(out.at(call.position, `(${code})`), representation);
  }
  const args = emitOperands(out, call.args, !keepsOrder(call)).map((arg) => out.object(arg));
  const code = directCall(out, call, args);
  const value = primitive.result === "values" ? lispCall(code) : computed(code, representation);
  return enclosedBody(call)?.returnsExits === "always" ? passingExit(out, value) : value;
}

/** Boxes a name, which makes it a computation; an object stays as it is and needs no copy. */
function asObject(out: Emitter, name: Expression): Expression {
  const code = out.object(name);
  return code === name.code ? { ...name, stability: "fixed" } : computed(code);
}

const LIST = lispSymbol("list");

export function emitCall(out: Emitter, node: NodeOf<"call">): Expression {
  const { callee, args, spread } = node;
  const toCallee = (value: Expression): string => {
    const code = out.object(value);
    if (typeOf(callee).bits === FUNCTION) return /^[\w$]+$/.test(code) ? code : `(0, ${code})`;
    return out.frame.compact
      ? `toFunction(${code})`
      : `(typeof (t = ${code}) === "function" ? t : toFunction(t))`;
  };
  const finish = (fn: Expression, codes: string[]): Expression =>
    lispCall(out.at(node.position, `${toCallee(fn)}(${codes.join(", ")})`));
  if (spread === "values" && args.length === 1) {
    if (callee.kind === "globalFunction" && callee.name.symbol === LIST && !callee.name.setf) {
      return out.hold(computed(`listOfValues(${emitIntoRegisters(out, args[0]).code})`));
    }
    const fn = out.hold(computed(out.at(node.position, toCallee(emit(out, callee))))).code;
    const first = emitIntoRegisters(out, args[0]).code;
    const code = `(registers.count === 2 ? ${fn}(${first}, extraValues[1]) : ${fn}(...collectValues(${first})))`;
    return lispCall(out.at(node.position, code));
  }
  if (spread === "values") {
    const fn = out.hold(emit(out, callee));
    const arrays = args.map((arg) =>
      out.hold(computed(`collectValues(${emitIntoRegisters(out, arg).code})`)),
    );
    return finish(
      fn,
      arrays.map(({ code }) => `...${code}`),
    );
  }
  const last = args.at(-1);
  const rest =
    spread === "list" && last?.kind === "variable" ? out.restArrays.get(last.variable) : undefined;
  const [fn, ...values] = emitOperands(out, [callee, ...(rest ? args.slice(0, -1) : args)]);
  const codes = values.map((value) => out.object(value));
  if (spread === "list") codes.push(rest ? `...${rest}` : `...spreadArguments(${codes.pop()})`);
  return finish(fn, codes);
}

/** `(values ...)` where all of them are wanted. */
export function emitValues(out: Emitter, args: Node[]): Expression {
  if (args.length === 1) return { ...emit(out, args[0]), setsRegisters: false };
  const [first = NIL, ...others] = emitNames(out, args);
  const stores = others.map((value, index) => `extraValues[${index + 1}] = ${out.object(value)}; `);
  out.line(`${stores.join("")}registers.count = ${args.length};`);
  return { ...first, setsRegisters: true };
}

export function emitValuesProg1(
  out: Emitter,
  node: NodeOf<"valuesProg1">,
  destination: Destination,
): void {
  const all = wantsAllValues(destination);
  const first = all ? emitIntoRegisters(out, node.first) : out.hold(emit(out, node.first));
  const saved = all ? out.hold(computed("saveValues()")) : undefined;
  emitTo(out, node.effects, EFFECT);
  if (saved) out.line(`restoreValues(${saved.code});`);
  deliver(out, first, destination);
}
