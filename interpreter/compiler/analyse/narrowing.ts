/** What the outcome of a test shows of the variables that it tests, where those never change. */
import { lispSymbol } from "../../objects/package.ts";
import { type TypeTest, typePassing } from "../constant-types.ts";
import { EVERYTHING, NULL, ofBits, type StaticType } from "../lattice.ts";
import type { Node, Variable } from "../tree.ts";

export type Fact = readonly [variable: Variable, type: StaticType];

const NOT = lispSymbol("not");
const IS_NIL: TypeTest = { kind: "bits", bits: NULL };
/** Facts from deeper in a test are rare, and a long AND would take quadratic time. */
const DEEPEST = 8;

function typeAfter(test: TypeTest, passed: boolean): StaticType | undefined {
  if (test.kind === "not") return typeAfter(test.part, !passed);
  if (passed) return typePassing(test);
  return test.kind === "bits" ? ofBits(EVERYTHING & ~test.bits) : undefined;
}

function about(node: Node, type: StaticType | undefined): Fact[] {
  return node.kind === "variable" && !node.variable.assigned && type ? [[node.variable, type]] : [];
}

export function factsFrom(test: Node, truth: boolean, depth = 0): Fact[] {
  if (depth === DEEPEST) return [];
  const from = (part: Node, outcome = truth): Fact[] => factsFrom(part, outcome, depth + 1);
  switch (test.kind) {
    case "variable":
      return truth ? about(test, typeAfter(IS_NIL, false)) : [];
    case "typep":
      return about(test.value, typeAfter(test.test, truth));
    case "primitive":
      return test.primitive.symbol === NOT ? from(test.args[0], !truth) : [];
    case "or":
      return truth ? [] : [...from(test.first), ...from(test.second)];
    case "if": {
      const isAnd = test.otherwise.kind === "constant" && test.otherwise.value === null;
      return truth && isAnd ? [...from(test.test), ...from(test.then)] : [];
    }
    case "let":
      // An inline predicate tests its own copy of the argument.
      return from(test.body).flatMap((fact) => {
        const binding = test.bindings.find(({ variable }) => variable === fact[0]);
        return binding ? about(binding.value, fact[1]) : [fact];
      });
    default:
      return [];
  }
}
