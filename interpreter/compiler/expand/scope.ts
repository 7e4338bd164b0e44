/** Builds the nodes that bind a form's variables one after another, lexically or dynamically. */
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { variableKind } from "../../runtime/variables.ts";
import type { Environment } from "../environment.ts";
import { type Node, type NodeOf, reference, Variable } from "../tree.ts";
import { reviewIn } from "../warnings/review.ts";
import { checkDeclaredType } from "../warnings/type-conflicts.ts";
import { checkBindings } from "../warnings/variables.ts";
import type { Declarations } from "./declarations.ts";
import { checked, expandSequence, proclaimedTypes } from "./expand.ts";

type Step = Omit<NodeOf<"let">, "body"> | Omit<NodeOf<"bindSpecials">, "body">;

export class Scope {
  /** The environment with the bindings made so far. */
  env: Environment;
  readonly declarations: Declarations;
  private readonly steps: Step[] = [];
  private readonly lexicals: [LispSymbol, Variable][] = [];
  /** Whether the variables are the parameters of an inline function, expanded at a call. */
  private readonly inlined: boolean;

  constructor(env: Environment, declarations: Declarations, inlined = false) {
    this.inlined = inlined;
    this.env = env;
    this.declarations = declarations;
  }

  private isSpecial(symbol: LispSymbol): boolean {
    return this.declarations.specials.has(symbol) || variableKind(symbol) === "special";
  }

  private bindLexical(name: string | LispSymbol, value: Node): Variable {
    const variable = new Variable(name);
    reviewIn(this.env)?.expansion?.initialValues.set(variable, value);
    const last = this.steps.at(-1);
    if (last?.kind === "let") last.bindings.push({ variable, value });
    else this.steps.push({ kind: "let", bindings: [{ variable, value }] });
    return variable;
  }

  /** Binds as LET* does. A declaration's type holds only for the `last` binding of its name. */
  bind(symbol: LispSymbol, value: Node, last = true): void {
    const types = last ? this.declarations.typesOf(symbol) : [];
    const policy = this.declarations.applyPolicy(this.env);
    if (this.isSpecial(symbol)) {
      const typed = checked(value, [...types, ...proclaimedTypes(symbol)], policy);
      checkDeclaredType(typed, value, this.env, symbol);
      this.steps.push({ kind: "bindSpecials", bindings: [{ symbol, value: typed }] });
      this.env = this.env.bindSpecial(symbol);
      return;
    }
    const typed = checked(value, types, policy, this.inlined);
    const variable = this.bindLexical(symbol, typed);
    if (typed !== value && typed.kind === "the") variable.bound = typed.bound;
    this.env = this.env.bind("variable", symbol, { kind: "lexical", variable, types });
    this.lexicals.push([symbol, variable]);
    checkDeclaredType(typed, value, this.env, symbol);
  }

  /** Binds as LET does: no dynamic binding is made until every value has been computed. */
  bindTogether(bindings: readonly (readonly [LispSymbol, Node])[]): void {
    const specials: [LispSymbol, Variable][] = [];
    for (const [symbol, value] of bindings) {
      if (this.isSpecial(symbol)) specials.push([symbol, this.bindLexical(symbol.name, value)]);
      else this.bind(symbol, value);
    }
    const first = this.steps.length;
    for (const [symbol, variable] of specials) this.bind(symbol, reference(variable));
    const merged = this.steps
      .splice(first)
      .flatMap((step) => (step.kind === "bindSpecials" ? step.bindings : []));
    if (merged.length > 0) this.steps.push({ kind: "bindSpecials", bindings: merged });
  }

  finish(forms: readonly Value[]): Node {
    const body = expandSequence(forms, this.declarations.applyToBody(this.env));
    checkBindings(this.lexicals, this.env);
    return this.steps.reduceRight<Node>((inner, step) => asOr({ ...step, body: inner }), body);
  }
}

/** Recognises `(let ((x first)) (if x x second))`, as a test then needs no variable. */
function asOr(node: Node): Node {
  if (node.kind !== "let" || node.bindings.length !== 1 || node.body.kind !== "if") return node;
  const [{ variable, value }] = node.bindings;
  const { test, then, otherwise } = node.body;
  const isVariable = (part: Node): boolean =>
    part.kind === "variable" && part.variable === variable;
  if (!isVariable(test) || !isVariable(then) || variable.references > 2) return node;
  return variable.assigned ? node : { kind: "or", first: value, second: otherwise };
}
