/**
 * Type inference. A variable's type is the union of all that is bound or assigned to it, wherever
 * that happens, so the tree is walked until no assignment adds anything. Within a branch, a variable
 * may have a narrower type: see `narrowing.ts`.
 */
import { parseForm } from "../../objects/template.ts";
import { NULL_ENVIRONMENT } from "../environment.ts";
import { openCoderFor } from "../optimise/index.ts";
import {
  childrenOf,
  type Lambda,
  type Node,
  type PrimitiveCall,
  typeOf,
  type Variable,
} from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { parseType, typePassing } from "../constant-types.ts";
import { type Fact, factsFrom } from "./narrowing.ts";

const FUNCTION = types.ofBits(types.FUNCTION);
const LIST = types.ofBits(types.NULL | types.CONS);
const FIXNUM = types.integerRange(-types.SAFE, types.SAFE);
const NIL = types.ofBits(types.NULL);
const NOT_NIL = types.ofBits(types.EVERYTHING & ~types.NULL);

export function inferTypes(root: Node): void {
  const inference = new Inference();
  do {
    inference.changed = false;
    inference.infer(root);
  } while (inference.changed);
}

class Inference {
  changed = false;
  private readonly masked = new Set<Variable>();
  private readonly narrowed = new Map<Variable, StaticType | undefined>();
  /** For each variable that is bound to one that never changes, that one. */
  private readonly originals = new Map<Variable, Variable>();

  infer(node: Node): StaticType {
    return (node.type = this.compute(node));
  }

  private bind(variable: Variable, type: StaticType): void {
    variable.type = types.union(variable.type, type);
  }

  /** So that loops reach a fixed point, a range grows in two steps: to the fixnums, then to its bound. */
  private assign(variable: Variable, type: StaticType): void {
    const old = variable.type;
    let next = types.union(old, type);
    if (types.sameType(old, next)) return;
    if (old.bits & types.INTEGER && !this.takesField(variable, next)) {
      const limit = Number.isFinite(next.low + next.high)
        ? types.intersection(FIXNUM, variable.bound)
        : variable.bound;
      const low = next.low < old.low ? Math.min(limit.low, next.low) : next.low;
      const high = next.high > old.high ? Math.max(limit.high, next.high) : next.high;
      // Beyond the fixnums, a length grows to that of a signed word, and then of an unsigned one.
      const length = next.length > old.length ? Math.max(next.length, 63) : next.length;
      const grown = types.integerRange(
        low,
        high,
        Math.max(Math.min(length, variable.bound.length), next.length),
      );
      next = types.union(next, grown);
    }
    variable.type = next;
    this.changed = true;
  }

  /** Once for each variable, a range may grow to just what a mask leaves. */
  private takesField(variable: Variable, { low, high, length }: StaticType): boolean {
    if (low !== 0 || length < 8 || high !== 2 ** length - 1 || this.masked.has(variable))
      return false;
    this.masked.add(variable);
    return true;
  }

  private inferLambda(lambda: Lambda): void {
    const keys = lambda.keys?.map(({ variable }) => variable) ?? [];
    for (const variable of [...lambda.required, ...lambda.optional, ...keys]) {
      variable.type = types.ANY;
    }
    if (lambda.rest) lambda.rest.type = LIST;
    this.infer(lambda.body);
  }

  /** TYPECASE tests its own copy of a variable, and its clauses use the original. */
  private withOriginals(fact: Fact): Fact[] {
    const original = this.originals.get(fact[0]);
    return original ? [fact, ...this.withOriginals([original, fact[1]])] : [fact];
  }

  private inferBranch(branch: Node, test: Node, truth: boolean): StaticType {
    const { narrowed } = this;
    // Only a variable that holds objects, as its representation is the same in every branch.
    const facts = factsFrom(test, truth)
      .flatMap((fact) => this.withOriginals(fact))
      .filter(([{ type }]) => type.bits & types.CONS);
    const outer = facts.map(([variable]) => narrowed.get(variable));
    for (const [variable, type] of facts)
      narrowed.set(variable, types.intersection(narrowed.get(variable) ?? variable.type, type));
    const result = this.infer(branch);
    facts.forEach(([variable], index) => narrowed.set(variable, outer[index]));
    return result;
  }

  private compute(node: Node): StaticType {
    switch (node.kind) {
      case "constant":
        return node.type ?? types.typeOfConstant(node.value);
      case "variable":
        return this.narrowed.get(node.variable) ?? node.variable.type;
      case "if":
        this.infer(node.test);
        return types.union(
          this.inferBranch(node.then, node.test, true),
          this.inferBranch(node.otherwise, node.test, false),
        );
      case "or":
        return types.union(
          types.intersection(this.infer(node.first), NOT_NIL),
          this.inferBranch(node.second, node.first, false),
        );
      case "assign":
        this.assign(node.variable, this.infer(node.value));
        return typeOf(node.value);
      case "let":
        for (const { variable, value } of node.bindings) {
          this.bind(variable, this.infer(value));
          if (value.kind === "variable" && !value.variable.assigned)
            this.originals.set(variable, value.variable);
        }
        return this.infer(node.body);
      case "bindValues": {
        const first = this.infer(node.value);
        node.variables.forEach((variable, index) => this.bind(variable, index ? types.ANY : first));
        return this.infer(node.body);
      }
      case "lambda":
        this.inferLambda(node);
        return FUNCTION;
      default:
        return this.combine(
          node,
          childrenOf(node).map((child) => this.infer(child)),
        );
    }
  }

  /** The type of a node that binds nothing, from those of its children. */
  private combine(node: Node, parts: StaticType[]): StaticType {
    switch (node.kind) {
      case "case":
        return parts.slice(1).reduce(types.union);
      case "progn":
      case "bindSpecials":
      case "progv":
      case "functions":
      case "guard":
      case "assignSpecial":
        return parts[parts.length - 1];
      case "valuesProg1":
      case "unwindProtect":
      case "values":
        return parts[0] ?? NIL;
      case "localCall":
        return node.inlined ? parts[0] : types.ANY;
      case "block":
        return types.union(node.block.type, parts[0]);
      case "returnFrom":
        node.block.type = types.union(node.block.type, parts[0]);
        return types.NEVER;
      case "go":
      case "throw":
        return types.NEVER;
      case "tagbody":
        return parts[parts.length - 1].bits === 0 ? types.NEVER : NIL;
      case "the": {
        const type = types.intersection(parts[0], node.bound);
        // Arithmetic whose result is taken on trust needs no test for overflow.
        if (node.test === undefined && node.value.kind === "primitive" && types.isFixnum(type))
          node.value.type = type;
        return type;
      }
      case "typep":
      case "supplied":
        return types.BOOLEAN;
      case "localFunction":
      case "globalFunction":
        return FUNCTION;
      case "primitive":
        return parts.some(({ bits }) => bits === 0) ? types.NEVER : resultType(node, parts);
      case "globalCall":
        return node.name.symbol === ERROR && !node.name.setf ? types.NEVER : types.ANY;
      default:
        return types.ANY;
    }
  }
}

const ERROR = parseForm("error");
const declaredResults = new Map<string, StaticType>();

function resultType(call: PrimitiveCall, args: StaticType[]): StaticType {
  const { result, options } = call.primitive;
  if (result === "boolean") return types.BOOLEAN;
  const derived = openCoderFor(call)?.type?.(args, call);
  const text = options?.returns;
  if (derived !== undefined || text === undefined) return derived ?? types.ANY;
  let declared = declaredResults.get(text);
  if (declared === undefined) {
    declared = typePassing(parseType(parseForm(text), NULL_ENVIRONMENT, "cheap"));
    declaredResults.set(text, declared);
  }
  return declared;
}
