/**
 * From a tree to JavaScript. A node is emitted either as statements that deliver its value to a
 * destination, or as an expression, after whatever statements must come first.
 */
import { DoubleFloat, SingleFloat } from "../../objects/number.ts";
import { T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { knownFixnum } from "../lattice.ts";
import { type Node, typeOf } from "../tree.ts";
import * as bindings from "./bindings.ts";
import * as branches from "./branches.ts";
import * as calls from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import * as exits from "./exits.ts";
import {
  computed,
  type Destination,
  EFFECT,
  type Expression,
  fixed,
  NIL,
  numberLiteral,
  type Representation,
  representationOf,
  wantsAllValues,
} from "./expression.ts";
import * as functions from "./functions.ts";
import { assignParts, emitViaPair, holdParts, paired, pairKind, partsOf } from "./pairs.ts";
import { emitGo, emitTagbody } from "./tagbody.ts";
import { emitCheck, emitCheckedValues, emitTypep } from "./type-tests.ts";
import * as variables from "./variables.ts";

export function emitTo(out: Emitter, node: Node, destination: Destination): void {
  switch (node.kind) {
    case "if":
      return branches.emitIf(out, node, destination);
    case "or":
      return branches.emitOr(out, node, destination);
    case "case":
      return branches.emitCase(out, node, destination);
    case "progn":
      for (const effect of node.effects) emitTo(out, effect, EFFECT);
      return emitTo(out, node.result, destination);
    case "let":
    case "bindValues":
    case "functions":
      variables.emitLexicalBindings(out, node);
      return emitTo(out, node.body, destination);
    case "bindSpecials":
      return bindings.emitSpecialBindings(out, node, destination);
    case "progv":
      return bindings.emitProgv(out, node, destination);
    case "block":
      return exits.emitBlock(out, node, destination);
    case "returnFrom":
      return exits.emitReturnFrom(out, node);
    case "tagbody":
      return emitTagbody(out, node, destination);
    case "go":
      return emitGo(out, node);
    case "catch":
      return exits.emitCatch(out, node, destination);
    case "throw":
      return exits.emitThrow(out, node);
    case "unwindProtect":
      return exits.emitUnwindProtect(out, node, destination);
    case "guard":
      return exits.emitGuard(out, node, destination);
    case "valuesProg1":
      return calls.emitValuesProg1(out, node, destination);
    case "localCall":
    case "globalCall":
      if (node.kind === "localCall" && node.inlined) return emitTo(out, node.inlined, destination);
      return functions.emitNamedCallTo(out, node, destination);
    case "the":
      // Nothing relies on the type of what is returned, and a tail call can then stay one.
      if (destination.kind === "return" && (node.forSpeed || node.test === undefined))
        return emitTo(out, node.value, destination);
      return deliver(out, emitAllValues(out, node, destination), destination);
    default:
      return deliver(out, emitAllValues(out, node, destination), destination);
  }
}

/** An expression that sets the registers if the destination wants them and there may be several. */
function emitAllValues(out: Emitter, node: Node, destination: Destination): Expression {
  if (wantsAllValues(destination)) {
    if (node.kind === "values") return calls.emitValues(out, node.args);
    if (node.kind === "primitive") return calls.emitPrimitive(out, node, true);
    if (node.kind === "the") return emitCheckedValues(out, node);
  }
  return emit(out, node);
}

export function deliver(out: Emitter, value: Expression, destination: Destination): void {
  if (out.frame.ended) return;
  if (destination.kind === "effect") {
    if (value.stability === "computed" && !value.pair) out.line(`${value.code};`);
  } else if (destination.kind === "pair") {
    const { kind, parts } = destination.pair;
    out.line(assignParts(parts, partsOf(out, value, kind)));
  } else if (destination.kind === "first") {
    out.line(`${destination.name} = ${out.convert(value, destination.representation)};`);
  } else if (destination.kind === "all") {
    const count = value.setsRegisters ? "" : " registers.count = 1;";
    out.line(`${destination.name} = ${out.object(value)};${count}`);
  } else if (value.setsRegisters) out.jump(`return ${out.object(value)};`);
  else if (value.stability === "computed") {
    out.jump(`t = ${out.object(value)}; registers.count = 1; return t;`);
  } else out.jump(`registers.count = 1; return ${out.object(value)};`);
}

/** The node's first value. `hint` is the representation that the caller will convert it to. */
export function emit(out: Emitter, node: Node, hint?: Representation): Expression {
  switch (node.kind) {
    case "constant":
      return emitConstant(out, node.value, hint);
    case "loadTime":
      return fixed(out.link({ kind: "loadTime", form: node.form }, "loadTime", node.name ?? node));
    case "variable":
      return variables.emitVariable(out, node.variable);
    case "supplied":
      return computed(
        `(${variables.emitVariable(out, node.variable).code} !== undefined)`,
        "boolean",
      );
    case "assign":
      return variables.emitAssignment(out, node);
    case "special":
      return bindings.emitSpecial(out, node);
    case "assignSpecial":
      return bindings.emitSpecialAssignment(out, node);
    case "if":
      if (pairKind(typeOf(node))) return viaName(out, node, hint);
      return branches.emitConditional(out, node, hint ?? representationOf(typeOf(node)));
    case "or":
      return hint === "boolean" ? branches.emitDisjunction(out, node) : viaName(out, node, hint);
    case "progn":
      for (const effect of node.effects) emitTo(out, effect, EFFECT);
      return emit(out, node.result, hint);
    case "let":
    case "bindValues":
    case "functions":
      variables.emitLexicalBindings(out, node);
      return emit(out, node.body, hint);
    case "lambda":
      return functions.emitFunctionObject(out, node);
    case "localFunction":
      return fixed(functions.localName(out, node.target));
    case "globalFunction":
      return functions.emitGlobalFunction(out, node);
    case "localCall":
    case "globalCall":
      if (node.kind === "localCall" && node.inlined) return emit(out, node.inlined, hint);
      return functions.emitNamedCall(out, node);
    case "primitive":
      if (isLiteral(node)) return fixed(numberLiteral(typeOf(node).low + 0));
      return calls.emitPrimitive(out, node, false);
    case "call":
      return calls.emitCall(out, node);
    case "values":
      return firstValue(out, node.args, hint);
    case "typep":
      return emitTypep(out, node);
    case "the":
      return emitCheck(out, node);
    case "returnFrom":
    case "go":
    case "throw":
      emitTo(out, node, EFFECT);
      return NIL;
    default:
      return viaName(out, node, hint);
  }
}

function emitConstant(out: Emitter, value: Value, hint: Representation | undefined): Expression {
  if (hint === "boolean") return fixed(String(value !== null), "boolean");
  if (value instanceof DoubleFloat || value instanceof SingleFloat) {
    const representation = value instanceof DoubleFloat ? "double" : "single";
    return { ...fixed(numberLiteral(value.value), representation), boxed: value };
  }
  return fixed(value === T ? "T" : out.literal(value));
}

function firstValue(out: Emitter, args: Node[], hint: Representation | undefined): Expression {
  if (args.length !== 1) return emitNames(out, args)[0] ?? NIL;
  return { ...emit(out, args[0], hint), setsRegisters: false };
}

function viaName(out: Emitter, node: Node, hint: Representation | undefined): Expression {
  const kind = pairKind(typeOf(node));
  if (kind !== undefined) return emitViaPair(out, node, kind);
  const name = out.newName("V");
  const representation = hint ?? representationOf(typeOf(node));
  out.line(`let ${name};`);
  emitTo(out, node, { kind: "first", name, representation });
  return fixed(name, representation);
}

export function emitAs(out: Emitter, node: Node, representation: Representation): string {
  return out.convert(emit(out, node, representation), representation);
}

/** Emits the node's first value into a new name, and leaves the rest in the registers. */
export function emitIntoRegisters(out: Emitter, node: Node): Expression {
  const name = out.newName("FIRST");
  out.line(`let ${name};`);
  emitTo(out, node, { kind: "all", name });
  return { ...fixed(name), setsRegisters: true };
}

/**
 * Operands that the caller will evaluate once each, from left to right. One is held in a name
 * where a later one needs statements, which would otherwise run before it.
 */
export function emitOperands(
  out: Emitter,
  nodes: readonly Node[],
  asNames: boolean | "or pairs" = false,
): Expression[] {
  const lastEffect = nodes.findLastIndex((node) => !isSimple(node));
  const pending = nodes.map((node, index) => {
    let value = emit(out, node);
    if (asNames === "or pairs" && value.pair?.stability === "variable" && index < lastEffect) {
      value = paired(value.pair.kind, holdParts(out, value.pair.kind, value.pair.parts));
    }
    return { value, place: out.reserve(), statements: out.frame.statements };
  });
  for (let index = pending.length - 1; index >= 0; index--) {
    const operand = pending[index];
    if (asNames === "or pairs" && operand.value.pair) continue;
    // Reading a variable cannot be overtaken by what assigns none.
    if (operand.value.stability === "variable" && index >= lastEffect) continue;
    const overtaken = out.frame.statements !== operand.statements;
    if (overtaken || (asNames && operand.value.stability === "computed")) {
      operand.value = out.hold(operand.value, operand.place);
    }
  }
  return pending.map(({ value }) => value);
}

/** Operands that the caller's one expression may use in any order, and any number of times. */
export function emitNames(out: Emitter, nodes: readonly Node[]): Expression[] {
  return emitOperands(out, nodes, true);
}

/** Whether the node is plain computation, which surely assigns no variable. */
function isSimple(node: Node, depth = 4): boolean {
  if (node.kind === "constant" || node.kind === "variable") return true;
  if (node.kind !== "primitive" || node.primitive.setf || depth === 0) return false;
  return (
    COMPUTATIONS.has(node.primitive.symbol.name) &&
    node.args.every((arg) => isSimple(arg, depth - 1))
  );
}

/** Whether inference has found the one fixnum that a computation gives. */
function isLiteral(node: Node): boolean {
  if (knownFixnum(typeOf(node)) === undefined) return false;
  return node.kind === "primitive" ? isSimple(node) && node.args.every(isLiteral) : isSimple(node);
}

/** An error in these cannot be continued, so a handler's assignments are never seen after it. */
const COMPUTATIONS = new Set("+ - * LOGAND LOGIOR LOGXOR LOGNOT ASH CAR CDR AREF SVREF".split(" "));
