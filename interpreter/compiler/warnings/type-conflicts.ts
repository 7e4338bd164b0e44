/**
 * Warnings of a value that cannot be of the type wanted. They rest only on what is plain in the
 * source (constants, declarations and the results of standard functions) and not on inference,
 * which would also find conflicts in the branches that a macro has written but never takes.
 */
import { Cons } from "../../objects/cons.ts";
import { COMMON_LISP, lispSymbol } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import { parseForm } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import type { Argument } from "../../runtime/errors.ts";
import { parseType, typePassing } from "../constant-types.ts";
import { type Environment, NULL_ENVIRONMENT } from "../environment.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { childrenOf, type Node, type Variable } from "../tree.ts";
import { ARGUMENT_TYPES } from "./argument-types.ts";
import { reviewBeforeRunning } from "./names.ts";
import { currentPlace } from "./places.ts";
import type { Expansion, Review } from "./review.ts";

interface Wanted {
  readonly specifier: Value;
  readonly type: StaticType;
}

interface FunctionType {
  readonly parameters: readonly Wanted[];
  readonly repeats: boolean;
  readonly result: Wanted;
}

function wanted(specifier: Value): Wanted {
  const type = typePassing(parseType(specifier, NULL_ENVIRONMENT, "cheap"));
  // A test that needs a call says nothing of representations, but these can be no other.
  return { specifier, type: specifier === HASH_TABLE ? types.ofBits(types.OTHER) : type };
}

const HASH_TABLE = lispSymbol("hash-table");
const functionTypes = new WeakMap<LispSymbol, FunctionType>();
let rows: Map<string, (typeof ARGUMENT_TYPES)[number]> | undefined;

function functionType(symbol: LispSymbol): FunctionType | undefined {
  const known = functionTypes.get(symbol);
  if (known !== undefined || symbol.home !== COMMON_LISP) return known;
  rows ??= new Map(
    ARGUMENT_TYPES.flatMap((row) => row[2].split(" ").map((name) => [name.toUpperCase(), row])),
  );
  const row = rows.get(symbol.name);
  if (row === undefined) return undefined;
  const parameters = listToArray(parseForm(`(${row[0].replace("...", "")})`)).map(wanted);
  const type = { parameters, repeats: row[0].endsWith("..."), result: wanted(parseForm(row[1])) };
  functionTypes.set(symbol, type);
  return type;
}

/** The FTYPE proclamations, which are parsed only when a call is reviewed. */
const proclaimed = new WeakMap<LispSymbol, Value>();

export function noteProclaimedType(symbol: LispSymbol, specifier: Value): void {
  proclaimed.set(symbol, specifier);
}

export function proclaimedType(symbol: LispSymbol): Value {
  return proclaimed.get(symbol) ?? null;
}

/** The types of the required parameters in a proclaimed `(function (type...) result)`. */
function proclaimedParameters(symbol: LispSymbol): Wanted[] {
  const specifier = proclaimed.get(symbol);
  if (!(specifier instanceof Cons && specifier.cdr instanceof Cons)) return [];
  const parameters: Wanted[] = [];
  for (let rest = specifier.cdr.car; rest instanceof Cons; rest = rest.cdr) {
    if (rest.car instanceof LispSymbol && rest.car.name.startsWith("&")) break;
    parameters.push(wanted(rest.car));
  }
  return parameters;
}

interface Evidence {
  readonly type: StaticType;
  /** The constant or the type specifier, for the message. */
  readonly constant?: Value;
  readonly specifier?: Value;
  /** The variables through which the value comes. */
  readonly variables: readonly Variable[];
  /** Whether that is known only if none of them is assigned. */
  readonly initial?: boolean;
}

const FUNCTION = lispSymbol("function");

function evidenceOf(node: Node, expansion: Expansion): Evidence | undefined {
  switch (node.kind) {
    case "constant":
      return { type: types.typeOfConstant(node.value), constant: node.value, variables: [] };
    case "the":
      return { type: node.bound, specifier: node.specifier, variables: variablesIn(node.value) };
    case "lambda":
    case "globalFunction":
    case "localFunction":
      return { type: types.ofBits(types.FUNCTION), specifier: FUNCTION, variables: [] };
    case "primitive": {
      const result = node.primitive.setf ? undefined : functionType(node.primitive.symbol)?.result;
      return result && result.specifier !== T ? { ...result, variables: [] } : undefined;
    }
    case "variable": {
      const value = expansion.initialValues.get(node.variable);
      const evidence = value && evidenceOf(value, expansion);
      if (evidence === undefined) return undefined;
      const initial = node.variable.bound === types.ANY;
      return { ...evidence, initial, variables: [node.variable, ...evidence.variables] };
    }
    default:
      return undefined;
  }
}

function variablesIn(node: Node): Variable[] {
  return node.kind === "variable" ? [node.variable] : [];
}

/** Whether a test could go either way, whatever is known of the `variables`. */
function isOpenTest(test: Node, variables: readonly Variable[], expansion: Expansion): boolean {
  let unknown = false;
  const inspect = (node: Node): boolean => {
    if (node.kind === "variable") {
      const evidence = evidenceOf(node, expansion);
      if ((evidence?.variables ?? [node.variable]).some((one) => variables.includes(one))) {
        return false;
      }
      unknown ||= node.variable.assigned || !expansion.initialValues.has(node.variable);
      unknown ||= evidence?.constant === undefined;
    } else if (node.kind === "special") unknown = true;
    else if (node.kind === "typep" && evidenceOf(node.value, expansion)) return false;
    return childrenOf(node).every(inspect);
  };
  return inspect(test) && unknown;
}

/** Whether `target` is in the tree, and under no test that might always turn away from it. */
function isReached(tree: Node, target: Node, evidence: Evidence, expansion: Expansion): boolean {
  const visit = (node: Node): boolean => {
    if (node === target) return true;
    const children = childrenOf(node);
    const at = children.findIndex(visit);
    if (at <= 0) return at === 0;
    if (node.kind === "if" || node.kind === "or" || node.kind === "case") {
      return isOpenTest(children[0], evidence.variables, expansion);
    }
    return !children.slice(0, at).some(mayTurnAway);
  };
  const mayTurnAway = (node: Node): boolean => {
    if (["returnFrom", "go", "throw"].includes(node.kind)) return true;
    if (node.kind === "globalCall") return node.name.symbol === ERROR;
    if (node.kind !== "if" && node.kind !== "or") return false;
    const [test, ...branches] = childrenOf(node);
    return branches.some(mayTurnAway) && !isOpenTest(test, evidence.variables, expansion);
  };
  return visit(tree);
}

const ERROR = lispSymbol("error");

function checkValue(review: Review, node: Node, want: Wanted, role: string, name: Argument): void {
  const { expansion } = review;
  const evidence = expansion && want.type !== types.ANY && evidenceOf(node, expansion);
  if (!evidence || evidence.type.bits === 0 || want.type.bits === 0) return;
  if (types.intersection(evidence.type, want.type).bits !== 0) return;
  const isConstant = evidence.constant !== undefined;
  const control = `${role} must be of type ~s, but is ${isConstant ? "" : "of type "}~s.`;
  const args = [
    name,
    want.specifier,
    (isConstant ? evidence.constant : evidence.specifier) ?? null,
  ];
  review.add(
    { severity: "WARNING", place: currentPlace(), control, args },
    (tree) =>
      !(evidence.initial && evidence.variables.some(({ assigned }) => assigned)) &&
      isReached(tree, node, evidence, expansion),
  );
}

export function checkArgumentTypes(symbol: LispSymbol, args: Node[], env: Environment): void {
  const review = reviewBeforeRunning(env);
  if (review === undefined) return;
  const standard = functionType(symbol);
  const parameters = standard?.parameters ?? proclaimedParameters(symbol);
  if (parameters.length === 0) return;
  args.forEach((arg, index) => {
    const want = parameters.at(index) ?? (standard?.repeats ? parameters.at(-1) : undefined);
    const role = args.length === 1 ? "The argument of ~s" : `Argument ${index + 1} of ~s`;
    if (want !== undefined) checkValue(review, arg, want, role, symbol);
  });
}

/** `typed` is `value` under its declared types, for the variable `name` or else for THE. */
export function checkDeclaredType(
  typed: Node,
  value: Node,
  env: Environment,
  name?: LispSymbol,
): void {
  const review = typed === value ? undefined : reviewBeforeRunning(env);
  if (review === undefined || typed.kind !== "the") return;
  const want = { specifier: typed.specifier, type: typed.bound };
  const named = name?.home !== undefined;
  checkValue(review, value, want, named ? "The value of ~s" : "The value~*", name ?? null);
}
