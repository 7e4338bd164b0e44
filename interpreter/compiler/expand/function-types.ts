/**
 * What a proclaimed FTYPE gives the compiler: the types of a function's required arguments, and of
 * its first value. Only a type that makes code faster is used, and it is then checked.
 */
import { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import type { FunctionName } from "../../runtime/functions.ts";
import type { Environment } from "../environment.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { declaredType } from "../optimise/declared-types.ts";
import type { Node } from "../tree.ts";
import { proclaimedType } from "../warnings/type-conflicts.ts";
import { checked } from "./expand.ts";
import { FUNCTION, isFormOf } from "./syntax.ts";

const VALUES = lispSymbol("values");

function isLambdaListKeyword(item: Value): boolean {
  return item instanceof LispSymbol && item.name.startsWith("&");
}

export function firstValueType(specifier: Value): Value {
  if (!isFormOf(specifier, VALUES)) return specifier;
  const first = specifier.cdr instanceof Cons ? specifier.cdr.car : T;
  return isLambdaListKeyword(first) ? T : first;
}

/** The `(arguments result)` of the proclaimed type. */
function partsOf({ symbol, setf }: FunctionName): Cons | undefined {
  const specifier = setf ? null : proclaimedType(symbol);
  return isFormOf(specifier, FUNCTION) && specifier.cdr instanceof Cons ? specifier.cdr : undefined;
}

export function proclaimedArguments(name: FunctionName): Value[] {
  const specifiers: Value[] = [];
  for (let rest = partsOf(name)?.car; rest instanceof Cons; rest = rest.cdr) {
    if (isLambdaListKeyword(rest.car)) break;
    specifiers.push(rest.car);
  }
  return specifiers;
}

function isWorthChecking({ bits, element, length }: StaticType, safe: boolean): boolean {
  // Elsewhere, unsafe code may break a range and still work, and fixnums are longer.
  if (bits === types.INTEGER) return safe && length <= 64 && length !== types.FIXNUM_LENGTH;
  if (bits !== 0 && (bits & ~types.ARRAY) === 0) return element !== undefined;
  return [types.DOUBLE, types.SINGLE, types.DOUBLE_COMPLEX, types.SINGLE_COMPLEX].includes(bits);
}

/** The node, under a check of the type if that is worth making. */
export function withProclaimedType(node: Node, specifier: Value, env: Environment): Node {
  if (specifier === T) return node;
  const unsafe = env.withSafety(0);
  const useful = isWorthChecking(declaredType(specifier, unsafe).bound, env.safe);
  return useful ? checked(node, [specifier], unsafe) : node;
}

export function withProclaimedResult(call: Node, name: FunctionName, env: Environment): Node {
  const results = partsOf(name)?.cdr;
  if (!(results instanceof Cons)) return call;
  // The callee may be unsafe.
  return withProclaimedType(call, firstValueType(results.car), env.withSafety(0));
}
