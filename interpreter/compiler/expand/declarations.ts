/** The declarations at the head of a body. */
import { isString } from "../../objects/array.ts";
import { Cons } from "../../objects/cons.ts";
import { COMMON_LISP, CORE, lispSymbol } from "../../objects/package.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { programError } from "../../runtime/errors.ts";
import type { FunctionName } from "../../runtime/functions.ts";
import type { Environment } from "../environment.ts";
import { noteTypeUse } from "../warnings/names.ts";
import { noteIgnoring } from "../warnings/variables.ts";
import { functionNameSyntax, isFormOf, syntaxList, variableName } from "./syntax.ts";

const DECLARE = lispSymbol("declare");
const SAFETY = lispSymbol("safety");
const FUNCTION_NAME = lispSymbol("function-name");
const ARGUMENT_TYPES = lispSymbol("argument-types");
const COMPACT = lispSymbol("compact-code");

export interface Body {
  readonly forms: Value[];
  readonly declarations: Cons[];
  readonly documentation: Value;
}

export function parseBody(body: readonly Value[], allowDocumentation: boolean): Body {
  const declarations: Cons[] = [];
  let documentation: Value = null;
  let index = 0;
  for (; index < body.length; index++) {
    const form = body[index];
    if (isFormOf(form, DECLARE)) declarations.push(form);
    else if (allowDocumentation && isString(form) && !documentation && index < body.length - 1) {
      documentation = form;
    } else break;
  }
  return { forms: body.slice(index), declarations, documentation };
}

/** The level that an OPTIMIZE declaration gives to SAFETY, if it names it. */
export function declaredSafety(qualities: readonly Value[]): number | undefined {
  const quality = qualities.findLast((item) => item === SAFETY || isFormOf(item, SAFETY));
  if (quality === undefined) return undefined;
  const level = quality instanceof Cons && quality.cdr instanceof Cons ? quality.cdr.car : 3;
  return typeof level === "number" ? level : undefined;
}

/** Whether `(identifier variable...)` is short for a TYPE declaration. */
export function isTypeIdentifier(identifier: Value): boolean {
  if (!(identifier instanceof LispSymbol)) return identifier instanceof Cons;
  if (identifier.home === COMMON_LISP) return !NOT_TYPES.has(identifier.name);
  return ["STRUCTURE", "TYPE-EXPANDER", "CLASS"].some((kind) => definitionOf(identifier, kind));
}

const NOT_TYPES = new Set(["IGNORABLE", "DYNAMIC-EXTENT", "FTYPE", "VALUES", "DECLARATION"]);

export class Declarations {
  readonly specials = new Set<LispSymbol>();
  readonly ignored = new Set<Value>();
  private readonly ignorable = new Set<Value>();
  /** The identifiers that are neither a known declaration nor a known type. */
  private readonly unknown: LispSymbol[] = [];
  private readonly types = new Map<Value, Value[]>();
  private readonly inlining: [FunctionName, boolean][] = [];
  private readonly specifiers: Cons[] = [];
  private safety: number | undefined = undefined;
  /** From `(function-name name)`, which names a lambda. */
  functionName: Value | undefined = undefined;
  /** From `(argument-types type...)`: of the required arguments, whatever is assigned later. */
  argumentTypes: readonly Value[] = [];
  /** From `(compact-code)`, which asks for small code. */
  compact = false;

  constructor(forms: readonly Cons[]) {
    for (const form of forms) {
      for (const specifier of syntaxList(form.cdr, "a list of declarations")) {
        if (!(specifier instanceof Cons)) programError("~s is not a declaration.", specifier);
        this.specifiers.push(specifier);
        this.add(specifier.car, syntaxList(specifier.cdr, "a declaration"));
      }
    }
  }

  private add(identifier: Value, args: Value[]): void {
    const standard = identifier instanceof LispSymbol && identifier.home === COMMON_LISP;
    const name = standard ? identifier.name : undefined;
    if (name === "SPECIAL") for (const symbol of args) this.specials.add(variableName(symbol));
    else if (name === "IGNORE") for (const symbol of args) this.ignored.add(symbol);
    else if (name === "IGNORABLE") for (const symbol of args) this.ignorable.add(symbol);
    else if (name === "TYPE") this.addType(args[0], args.slice(1));
    else if (name === "OPTIMIZE") this.safety = declaredSafety(args) ?? this.safety;
    else if (name === "INLINE" || name === "NOTINLINE") {
      for (const target of args)
        this.inlining.push([functionNameSyntax(target), name === "INLINE"]);
    } else if (identifier === FUNCTION_NAME) this.functionName = args[0];
    else if (identifier === ARGUMENT_TYPES) this.argumentTypes = args;
    else if (identifier === COMPACT) this.compact = true;
    else if (isTypeIdentifier(identifier)) this.addType(identifier, args);
    else if (identifier instanceof LispSymbol && !standard) this.unknown.push(identifier);
  }

  private addType(type: Value, names: Value[]): void {
    for (const name of names) this.types.set(name, [...this.typesOf(name), type]);
  }

  typesOf(name: Value): readonly Value[] {
    return this.types.get(name) ?? [];
  }

  /** The expansion of a symbol macro, under the types declared for it. */
  typedExpansion(name: Value, expansion: Value): Value {
    return this.typesOf(name).reduce((form, type) => lisp`(the ${type} ${form})`, expansion);
  }

  declaresInline({ symbol, setf }: FunctionName): boolean {
    return this.inlining.some(
      ([name, inline]) => inline && name.symbol === symbol && name.setf === setf,
    );
  }

  /** The environment in which the form's own bindings are checked. */
  applyPolicy(env: Environment): Environment {
    return this.safety === undefined ? env : env.withSafety(this.safety);
  }

  /** The environment of the body, once the form's bindings are in `env`. */
  applyToBody(env: Environment): Environment {
    noteIgnoring(this.ignored, this.ignorable, env);
    for (const identifier of this.unknown) {
      if (identifier.home === CORE || definitionOf(identifier, "DECLARATION") !== null) continue;
      noteTypeUse(identifier, env, "~s is neither a type nor a kind of declaration.");
    }
    let result = this.applyPolicy(env);
    for (const symbol of this.specials) result = result.bindSpecial(symbol);
    for (const [name, declared] of this.types) {
      const binding = result.find("variable", name);
      // A variable that this form binds has these very types already.
      if (binding?.kind !== "lexical" || binding.types === declared) continue;
      const [types, unproven] = [binding.types, binding.unproven ?? []].map((old) => [
        ...old,
        ...declared,
      ]);
      result = result.bind("variable", name, { ...binding, types, unproven });
    }
    for (const [{ symbol, setf }, inline] of this.inlining) {
      result = result.bind(setf ? "setfInline" : "inline", symbol, inline);
    }
    if (this.specifiers.length === 0) return result;
    const inForce = this.specifiers.reduce<Value>(
      (outer, specifier) => new Cons(new Cons(specifier, result), outer),
      result.find("declarations", null) ?? null,
    );
    return result.bind("declarations", null, inForce);
  }
}
