/** Lexical variables. */
import type { Node, NodeOf, Variable } from "../tree.ts";
import { deliver, emit, emitAs, emitIntoRegisters } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import {
  computed,
  EFFECT,
  type Expression,
  type PairKind,
  representationOf,
} from "./expression.ts";
import { emitLambda, localName } from "./functions.ts";
import {
  assignParts,
  emitParts,
  holdParts,
  paired,
  pairKind,
  partNames,
  partsOf,
} from "./pairs.ts";

export function emitVariable(out: Emitter, variable: Variable): Expression {
  const rest = out.restArrays.get(variable);
  if (rest !== undefined) return computed(`arrayToList(${rest})`);
  const known = out.variables.get(variable);
  if (known === undefined) throw new Error(`The variable ${variable.name} has no binding`);
  return known;
}

/** Without the counter that GENSYM appends, so that the same source gives the same code. */
function steadyName({ name, symbol }: Variable): string {
  return symbol?.home === undefined ? name.replace(/\d+$/, "") : name;
}

/** Gives the variable a JavaScript name, for the caller to declare. */
export function nameVariable(out: Emitter, variable: Variable): Expression {
  const representation = representationOf(variable.type);
  const named: Expression = {
    code: out.variableName(steadyName(variable)),
    representation,
    stability: variable.assigned ? "variable" : "fixed",
  };
  out.variables.set(variable, named);
  return named;
}

function bindPair(out: Emitter, variable: Variable, value: Expression, kind: PairKind): void {
  if (!variable.assigned && value.pair?.stability === "fixed") {
    out.variables.set(variable, paired(kind, value.pair.parts));
    return;
  }
  const parts = partsOf(out, value, kind);
  const names = partNames(out.variableName(steadyName(variable)), kind);
  out.line(`${variable.assigned ? "let" : "const"} ${assignParts(names, parts)}`);
  out.variables.set(variable, paired(kind, names, variable.assigned ? "variable" : "fixed"));
}

function bindTo(out: Emitter, variable: Variable, value: Expression): void {
  if (!variable.assigned && variable.references === 0) return deliver(out, value, EFFECT);
  const kind = pairKind(variable.type);
  if (kind !== undefined && (variable.assigned || value.pair))
    return bindPair(out, variable, value, kind);
  if (!variable.assigned) {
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
  if (target.pair) {
    const { kind, parts } = target.pair;
    const fresh = emitParts(out, value, kind);
    // The second part may be the variable's own first, as after a shift by 32.
    out.line(assignParts(parts, fresh[1] === parts[0] ? holdParts(out, kind, fresh) : fresh));
  } else out.line(`${target.code} = ${emitAs(out, value, target.representation)};`);
  return target;
}
