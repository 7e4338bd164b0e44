/** The lexical environment of a form, which is also the object that `&environment` gives a macro. */
import { BuiltInObject } from "../objects/built-in.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import type { LispFunction, Optional, Value } from "../objects/value.ts";
import { typeError } from "../runtime/errors.ts";
import type { FunctionName } from "../runtime/functions.ts";
import { defineVariable } from "../runtime/variables.ts";
import { type Chain, extend, filter, lookUp } from "./chain.ts";
import type { Block, LocalFunction, Tagbody, Variable } from "./tree.ts";

/** A function's source, for expanding it in place at a call. */
export interface InlineSource {
  readonly lambdaList: Value;
  readonly body: Value[];
  readonly env: Environment;
}

/**
 * What each namespace binds a name to. `types` are the type specifiers declared for a variable, and
 * `unproven` those of them that were declared after its binding, which each reference must check.
 */
interface Namespaces {
  variable:
    | { kind: "lexical"; variable: Variable; types: readonly Value[]; unproven?: readonly Value[] }
    | { kind: "special" }
    | { kind: "symbolMacro"; expansion: Value };
  function: FunctionBinding;
  setfFunction: FunctionBinding;
  /** A local INLINE (true) or NOTINLINE (false) declaration. */
  inline: boolean;
  setfInline: boolean;
  block: { block: Block; depth: number };
  tag: { tagbody: Tagbody; segment: number };
  /** The functions whose inline expansions enclose the form. */
  expanding: true;
  /** Names in the enclosing forms that may explain an undefined one: see `warnings/clues.ts`. */
  around: readonly LispSymbol[];
  /** Under NIL, a list of every specifier in force, each with the environment that it applies to. */
  declarations: Value;
}

export type VariableBinding = Namespaces["variable"];
export type FunctionBinding =
  | { kind: "local"; target: LocalFunction; lambdaList: Value; inline?: InlineSource }
  | { kind: "macro"; expander: LispFunction };

type Chains = { [Namespace in keyof Namespaces]?: Chain<Namespaces[Namespace]> };

/** The proclaimed level of SAFETY, the one optimisation quality that changes generated code. */
export const GLOBAL_SAFETY = defineVariable("*global-safety*", 1);

export class Environment extends BuiltInObject {
  private readonly chains: Chains;
  private readonly localSafety: number | undefined;
  /** How many functions enclose the form. */
  readonly depth: number;

  constructor(chains: Chains = {}, localSafety?: number, depth = 0) {
    super();
    this.chains = chains;
    this.localSafety = localSafety;
    this.depth = depth;
  }

  get className(): string {
    return "ENVIRONMENT";
  }

  get safe(): boolean {
    return (this.localSafety ?? GLOBAL_SAFETY.value) !== 0;
  }

  /** Whether a definition made here could equally have been made at top level. */
  get bindsNothing(): boolean {
    const { variable, function: functions, setfFunction, block, tag } = this.chains;
    return !(variable || functions || setfFunction || block || tag);
  }

  /** Whether the form is part of an inline function's body, expanded at a call. */
  get isInlined(): boolean {
    return this.chains.expanding !== undefined;
  }

  find<Namespace extends keyof Namespaces>(
    namespace: Namespace,
    name: unknown,
  ): Namespaces[Namespace] | undefined {
    return lookUp<Namespaces[Namespace]>(this.chains[namespace], name);
  }

  findFunction({ symbol, setf }: FunctionName): FunctionBinding | undefined {
    return this.find(setf ? "setfFunction" : "function", symbol);
  }

  bind<Namespace extends keyof Namespaces>(
    namespace: Namespace,
    name: unknown,
    binding: Namespaces[Namespace],
  ): Environment {
    const chain = extend<Namespaces[Namespace]>(this.chains[namespace], name, binding);
    const chains = { ...this.chains, [namespace]: chain };
    return new Environment(chains, this.localSafety, this.depth);
  }

  bindFunction({ symbol, setf }: FunctionName, binding: FunctionBinding): Environment {
    return this.bind(setf ? "setfFunction" : "function", symbol, binding);
  }

  bindSpecial(symbol: LispSymbol): Environment {
    return this.bind("variable", symbol, { kind: "special" });
  }

  withSafety(level: number): Environment {
    return new Environment(this.chains, level, this.depth);
  }

  insideFunction(): Environment {
    return new Environment(this.chains, this.localSafety, this.depth + 1);
  }

  /** The environment of an inline function's body, when it is expanded at a call in `caller`. */
  expandedIn(caller: Environment, key: unknown): Environment {
    const chains = { ...this.chains, expanding: caller.chains.expanding };
    return new Environment(chains, caller.localSafety, caller.depth).bind("expanding", key, true);
  }

  /** What a local macro's expander can see: macros and declarations, but nothing of run time. */
  atCompileTime(): Environment {
    const variable = filter(this.chains.variable, ({ kind }) => kind !== "lexical");
    const functions = filter(this.chains.function, ({ kind }) => kind === "macro");
    return new Environment({ variable, function: functions }, this.localSafety);
  }
}

export const NULL_ENVIRONMENT = new Environment();

export function toEnvironment(value: Optional): Environment {
  if (value === undefined || value === null) return NULL_ENVIRONMENT;
  return value instanceof Environment ? value : typeError(value, "(or null environment)");
}
