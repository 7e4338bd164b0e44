/** Lexical and special variables. */
import type { LispSymbol } from "../../objects/symbol.ts";
import { moduleDefining } from "../../runtime/autoload.ts";
import type { Node, NodeOf, Variable } from "../tree.ts";
import { deliver, emit, emitAs, emitIntoRegisters, emitNames, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import {
  computed,
  type Destination,
  EFFECT,
  type Expression,
  representationOf,
} from "./expression.ts";
import { emitLambda, localName } from "./functions.ts";

export function emitVariable(out: Emitter, variable: Variable): Expression {
  const rest = out.restArrays.get(variable);
  if (rest !== undefined) return computed(`arrayToList(${rest})`);
  const known = out.variables.get(variable);
  if (known === undefined) throw new Error(`The variable ${variable.name} has no binding`);
  return known;
}

/** Gives the variable a JavaScript name, for the caller to declare. */
export function nameVariable(out: Emitter, variable: Variable): Expression {
  const named: Expression = {
    code: out.newName(variable.name),
    representation: representationOf(variable.type),
    stability: variable.assigned ? "variable" : "fixed",
  };
  out.variables.set(variable, named);
  return named;
}

function bindTo(out: Emitter, variable: Variable, value: Expression): void {
  if (!variable.assigned) {
    if (variable.references === 0) return deliver(out, value, EFFECT);
    if (value.stability === "fixed" && value.representation === representationOf(variable.type)) {
      out.variables.set(variable, { ...value, setsRegisters: false });
      return;
    }
  }
  const { code, representation } = nameVariable(out, variable);
  out.line(
    `${variable.assigned ? "let" : "const"} ${code} = ${out.convert(value, representation)};`,
  );
}

function bindNode(out: Emitter, variable: Variable, value: Node): void {
  const rest = value.kind === "variable" ? out.restArrays.get(value.variable) : undefined;
  if (
    rest !== undefined &&
    !variable.assigned &&
    variable.references === variable.spreadReferences
  ) {
    out.restArrays.set(variable, rest);
  } else bindTo(out, variable, emit(out, value));
}

export function emitLexicalBindings(
  out: Emitter,
  node: NodeOf<"let" | "bindValues" | "functions">,
): void {
  if (node.kind === "let") {
    for (const { variable, value } of node.bindings) bindNode(out, variable, value);
  } else if (node.kind === "bindValues") {
    const first = emitIntoRegisters(out, node.value);
    node.variables.forEach((variable, index) => {
      const later = `(registers.count > ${index} ? extraValues[${index}] : null)`;
      if (index === 0) bindTo(out, variable, first);
      else if (variable.references > 0 || variable.assigned) bindTo(out, variable, computed(later));
    });
  } else {
    for (const local of node.functions) {
      if (local.lambda)
        out.line(`const ${localName(out, local)} = ${emitLambda(out, local.lambda)};`);
    }
  }
}

export function emitAssignment(out: Emitter, { variable, value }: NodeOf<"assign">): Expression {
  const target = emitVariable(out, variable);
  out.line(`${target.code} = ${emitAs(out, value, target.representation)};`);
  return target;
}

/** The symbol's value or `undefined`, after loading any module that will give it its first one. */
function currentValue(out: Emitter, symbol: LispSymbol): string {
  const name = out.literal(symbol);
  return moduleDefining(symbol, "VARIABLE") ? `valueIfBound(${name})` : `${name}.value`;
}

export function emitSpecial(out: Emitter, { symbol, position }: NodeOf<"special">): Expression {
  const name = out.literal(symbol);
  const call = out.at(position, `symbolValue(${name})`);
  return computed(out.frame.compact ? call : `((t = ${name}.value) !== undefined ? t : ${call})`);
}

export function emitSpecialAssignment(out: Emitter, node: NodeOf<"assignSpecial">): Expression {
  if (moduleDefining(node.symbol, "VARIABLE")) out.line(`${currentValue(out, node.symbol)};`);
  return computed(`(${out.literal(node.symbol)}.value = ${emitAs(out, node.value, "object")})`);
}

export function emitSpecialBindings(
  out: Emitter,
  node: NodeOf<"bindSpecials">,
  destination: Destination,
): void {
  const values = emitNames(
    out,
    node.bindings.map(({ value }) => value),
  );
  const bindings = node.bindings.map(({ symbol }, index) => ({
    place: `${out.literal(symbol)}.value`,
    saved: out.hold(computed(currentValue(out, symbol))).code,
    value: out.object(values[index]),
  }));
  out.protect(() => {
    for (const { place, value } of bindings) out.line(`${place} = ${value};`);
    emitTo(out, node.body, destination);
  });
  out.braced("finally", () => {
    for (const { place, saved } of bindings) out.line(`${place} = ${saved};`);
  });
}

export function emitProgv(out: Emitter, node: NodeOf<"progv">, destination: Destination): void {
  const lists = emitNames(out, [node.symbols, node.values]).map((list) => out.object(list));
  const saved = out.newName("SAVED");
  out.line(`const ${saved} = ${out.at(node.position, `bindDynamically(${lists.join(", ")})`)};`);
  out.protect(() => emitTo(out, node.body, destination));
  // No calls here: this must also work when the stack is full.
  out.line(
    `finally { for (let at = ${saved}.length - 1; at >= 0; at--) ${saved}[at].symbol.value = ${saved}[at].value; }`,
  );
}
