/**
 * Programs often mask through a function of their own, as in `(defun u32 (x) (logand x #xffffffff))`.
 * That would hide the mask from the arithmetic in its argument. So such a function is marked, and a
 * call of it applies the mask itself, for as long as the name's function bears the same mark.
 */
import { isInteger } from "../../objects/number.ts";
import { COMMON_LISP, lispSymbol } from "../../objects/package.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { LispFunction } from "../../objects/value.ts";
import {
  integerLength,
  shiftInteger,
  subtractIntegers,
} from "../../primitives/numbers/integers.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { callNamed } from "../expand/calls.ts";
import {
  childrenOf,
  constant,
  type Node,
  type NodeOf,
  type PrimitiveCall,
  reference,
  Variable,
} from "../tree.ts";
import { hasOnlyRequired } from "./tail-calls.ts";

/** The number of bits that LOGAND keeps, or the negative of the number that MOD keeps. */
type Mark = number;
type Marked = LispFunction & { mask?: Mark };

defineFunction("mark-masking", "function mark", (fn: Marked, mask: Mark) =>
  Object.assign(fn, { mask }),
);
definePredicate(
  "masking-p",
  "name mark",
  (name: LispSymbol, mark: Mark) => (name.fn as Marked).mask === mark,
  {
    inline: "$0.fn.mask === $1",
  },
);

/** The mark of each name's function when that was last compiled. */
const marks = new WeakMap<LispSymbol, Mark>();

const INSTALL_FUNCTION = lispSymbol("install-function");
const MODULAR = new Set(["+", "-", "*", "ASH", "LOGAND", "LOGIOR", "LOGXOR", "LOGNOT"]);

function standardName(node: Node): string {
  const standard = node.kind === "primitive" && node.primitive.symbol.home === COMMON_LISP;
  return standard ? node.primitive.symbol.name : "";
}

function operandOf(mark: Mark): Node {
  const power = shiftInteger(1, Math.abs(mark));
  return constant(mark < 0 ? power : subtractIntegers(power, 1));
}

function markOf(lambda: Node): Mark | undefined {
  if (lambda.kind !== "lambda" || !hasOnlyRequired(lambda) || lambda.required.length !== 1)
    return undefined;
  const { body } = lambda;
  const call = body.kind === "let" && body.bindings.length === 0 ? body.body : body;
  const name = standardName(call);
  if (call.kind !== "primitive" || call.args.length !== 2 || (name !== "LOGAND" && name !== "MOD"))
    return undefined;
  const [subject, operand] =
    name === "LOGAND" && call.args[0].kind === "constant" ? call.args.toReversed() : call.args;
  if (subject.kind !== "variable" || subject.variable !== lambda.required[0]) return undefined;
  if (operand.kind !== "constant" || !isInteger(operand.value)) return undefined;
  const mark = name === "MOD" ? 1 - integerLength(operand.value) : integerLength(operand.value);
  const expected = operandOf(mark);
  const matches = expected.kind === "constant" && expected.value === operand.value;
  return matches && Math.abs(mark) <= 64 && (name === "MOD") === mark < 0 ? mark : undefined;
}

function noteDefinition({ args }: PrimitiveCall | NodeOf<"globalCall">): void {
  const name = args[0]?.kind === "constant" ? args[0].value : null;
  if (!(name instanceof LispSymbol) || args.length < 2) return;
  const mark = markOf(args[1]);
  if (mark === undefined) marks.delete(name);
  else {
    marks.set(name, mark);
    args[1] = callNamed("mark-masking", [args[1], constant(mark)]);
  }
}

/** Both ways need the nest, so its leaves go to variables. */
function maskInPlace(call: NodeOf<"globalCall">, mark: Mark): Node {
  const bindings: NodeOf<"let">["bindings"] = [];
  const copier = (node: Node): (() => Node) => {
    if (node.kind === "constant") return () => ({ ...node });
    if (node.kind === "primitive" && MODULAR.has(standardName(node))) {
      const parts = node.args.map(copier);
      return () => ({ ...node, args: parts.map((copy) => copy()) });
    }
    const variable = new Variable("");
    bindings.push({ variable, value: node });
    return () => reference(variable);
  };
  const nest = copier(call.args[0]);
  const test = callNamed("masking-p", [constant(call.name.symbol), constant(mark)]);
  const then = callNamed(mark < 0 ? "mod" : "logand", [nest(), operandOf(mark)]);
  return {
    kind: "let",
    bindings,
    body: { kind: "if", test, then, otherwise: { ...call, args: [nest()] } },
  };
}

/** Runs after variables have been substituted, which brings the masks and the nests into sight. */
export function exposeMasks(node: Node): void {
  for (const child of childrenOf(node)) exposeMasks(child);
  if (node.kind !== "globalCall" && node.kind !== "primitive") return;
  const { symbol, setf } = node.kind === "primitive" ? node.primitive : node.name;
  if (symbol === INSTALL_FUNCTION) return noteDefinition(node);
  if (node.kind === "primitive" || setf || node.args.length !== 1) return;
  const mark = marks.get(symbol);
  if (mark !== undefined && MODULAR.has(standardName(node.args[0])))
    Object.assign(node, maskInPlace(node, mark));
}
