/** Reduces calls of primitives to fewer and simpler ones, which `optimise/` knows. */
import { type Integer, isInteger, normalizeInteger } from "../../objects/number.ts";
import { COMMON_LISP, lispSymbol } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { functionOf } from "../../runtime/functions.ts";
import { NULL_ENVIRONMENT } from "../environment.ts";
import { constant, type Node, type PrimitiveCall, reference, withTemporaries } from "../tree.ts";
import { compilation } from "../compilation.ts";
import { parseType, typePassing, type TypeTest } from "../constant-types.ts";
import { callFunction, callNamed } from "../expand/calls.ts";

type Caller = (name: string, ...args: Node[]) => Node;
type Rewrite = (args: Node[], call: Caller, original: PrimitiveCall) => Node | undefined;

/** By the name of a standard function, and of the setf function for the second. */
const rewrites = new Map<string, Rewrite>();
const setfRewrites = new Map<string, Rewrite>();

export function rewriteCall(original: PrimitiveCall): Node | undefined {
  const { symbol, setf } = original.primitive;
  if (symbol.home !== COMMON_LISP) return undefined;
  const rewrite = (setf ? setfRewrites : rewrites).get(symbol.name);
  const call: Caller = (name, ...args) => callNamed(name, args, original.safe);
  return (setf ? undefined : fold(original)) ?? rewrite?.(original.args, call, original);
}

/** Functions that cannot fail on integers, given the test on their second argument. */
const FOLDABLE = new Map<string, (second: Integer) => boolean>([
  ...["+", "-", "*", "LOGAND", "LOGIOR", "LOGXOR", "LOGNOT"].map(
    (name) => [name, () => true] as const,
  ),
  ["ASH", (count) => count <= 256],
  ["EXPT", (power) => power >= 0 && power <= 256],
]);

function fold({ primitive, args }: PrimitiveCall): Node | undefined {
  const applies = FOLDABLE.get(primitive.symbol.name);
  if (applies === undefined) return undefined;
  const integers = args.flatMap((arg) =>
    arg.kind === "constant" && isInteger(arg.value) ? [arg.value] : [],
  );
  if (integers.length < args.length || !applies(integers[1])) return undefined;
  return constant(functionOf(primitive.symbol)(...integers));
}

/** Longer calls stay whole, as a chain of them would nest too deeply. */
const LONGEST_CHAIN = 24;

for (const name of ["+", "-", "*", "/", "MIN", "MAX", "LOGAND", "LOGIOR", "LOGXOR"]) {
  rewrites.set(name, (args, call) => {
    if (args.length <= 2 || args.length > LONGEST_CHAIN) return undefined;
    return args.reduce((left, right) => call(name, left, right));
  });
}

for (const name of ["=", "<", ">", "<=", ">=", "CHAR<=", "CHAR<"]) {
  rewrites.set(name, (args, call) => {
    if (args.length !== 3) return undefined;
    return withTemporaries(args, ([first, second, third]) => {
      // Both comparisons are made, so that every argument's type is checked.
      const left = call(name, reference(first), reference(second));
      const right = (): Node => call(name, reference(second), reference(third));
      const otherwise: Node = { kind: "progn", effects: [right()], result: constant(null) };
      return { kind: "if", test: left, then: right(), otherwise };
    });
  });
}

rewrites.set("1+", ([number], call) => call("+", number, constant(1)));
rewrites.set("1-", ([number], call) => call("-", number, constant(1)));
rewrites.set("ZEROP", ([number], call) => call("=", number, constant(0)));
rewrites.set("PLUSP", ([number], call) => call(">", number, constant(0)));
rewrites.set("MINUSP", ([number], call) => call("<", number, constant(0)));
rewrites.set("EXPT", ([base, power], call) => {
  if (power.kind !== "constant" || power.value !== 2) return undefined;
  return withTemporaries([base], ([number]) => call("*", reference(number), reference(number)));
});
rewrites.set("NULL", ([object], call) => call("not", object));
rewrites.set("IDENTITY", ([object]) => ({ kind: "values", args: [object] }));

function byteArguments(specifier: Node): Node[] | undefined {
  const literal =
    specifier.kind === "primitive" && specifier.primitive.symbol === lispSymbol("byte");
  return literal ? specifier.args : undefined;
}

function smallConstant(node: Node): number | undefined {
  const value: Value = node.kind === "constant" ? node.value : null;
  return typeof value === "number" && value >= 0 && value <= 256 ? value : undefined;
}

function ones(size: number, position = 0): Node {
  return constant(normalizeInteger(((1n << BigInt(size)) - 1n) << BigInt(position)));
}

/** A byte's position, under the check that BYTE would make. */
function checkedPosition(value: Node): Node {
  const test: TypeTest = { kind: "integer", low: 0n, high: undefined };
  const { position } = compilation;
  return {
    kind: "the",
    value,
    bound: typePassing(test),
    test,
    specifier: lispSymbol("unsigned-byte"),
    position,
  };
}

rewrites.set("LDB", ([specifier, integer], call) => {
  const parts = byteArguments(specifier);
  if (parts === undefined) return undefined;
  const [size, position] = parts.map(smallConstant);
  if (size === undefined) return call("load-byte", ...parts, integer);
  if (position !== undefined) {
    return call(
      "logand",
      position === 0 ? integer : call("ash", integer, constant(-position)),
      ones(size),
    );
  }
  return withTemporaries([checkedPosition(parts[1])], ([start]) =>
    call("logand", call("ash", integer, call("-", reference(start))), ones(size)),
  );
});

rewrites.set("DPB", ([bits, specifier, integer], call) => {
  const parts = byteArguments(specifier);
  if (parts === undefined) return undefined;
  const [size, position] = parts.map(smallConstant);
  if (size === undefined) return call("deposit-byte", bits, ...parts, integer);
  if (position === undefined) {
    // It flips the bits that differ, which needs no negative mask.
    return withTemporaries([bits, checkedPosition(parts[1]), integer], ([field, start, whole]) => {
      const old = call("ash", reference(whole), call("-", reference(start)));
      const flips = call("logand", call("logxor", reference(field), old), ones(size));
      return call("logxor", reference(whole), call("ash", flips, reference(start)));
    });
  }
  return withTemporaries([bits, integer], ([field, whole]) =>
    call(
      "logior",
      call("ash", call("logand", reference(field), ones(size)), constant(position)),
      call("logand", reference(whole), call("lognot", ones(size, position))),
    ),
  );
});

rewrites.set("MASK-FIELD", ([specifier, integer], call) => {
  const parts = byteArguments(specifier);
  const [size, position] = parts?.map(smallConstant) ?? [];
  if (parts === undefined || size === undefined) return undefined;
  if (position !== undefined) return call("logand", integer, ones(size, position));
  return withTemporaries([checkedPosition(parts[1])], ([start]) => {
    const field = call("logand", call("ash", integer, call("-", reference(start))), ones(size));
    return call("ash", field, reference(start));
  });
});

rewrites.set("LDB-TEST", (args, call) => call("/=", call("ldb", ...args), constant(0)));
rewrites.set("LOGTEST", (args, call) => call("/=", call("logand", ...args), constant(0)));

for (const [name, operation] of [
  ["LOGNAND", "logand"],
  ["LOGNOR", "logior"],
  ["LOGEQV", "logxor"],
]) {
  rewrites.set(name, (args, call) =>
    args.length === 2 ? call("lognot", call(operation, ...args)) : undefined,
  );
}

for (const [name, operation] of [
  ["LOGANDC", "logand"],
  ["LOGORC", "logior"],
]) {
  rewrites.set(`${name}2`, ([left, right], call) => call(operation, left, call("lognot", right)));
  rewrites.set(`${name}1`, (args, call) =>
    withTemporaries(args, ([left, right]) =>
      call(operation, call("lognot", reference(left)), reference(right)),
    ),
  );
}

/** The CARs and CDRs that each accessor makes, last first, as its name spells them. */
const PATHS = new Map([
  ["FIRST", "A"],
  ["SECOND", "AD"],
  ["THIRD", "ADD"],
  ["FOURTH", "ADDD"],
  ["FIFTH", "ADDDD"],
  ["REST", "D"],
]);
for (let bits = 4; bits < 32; bits++) {
  const path = bits.toString(2).slice(1).replaceAll("0", "A").replaceAll("1", "D");
  PATHS.set(`C${path}R`, path);
}
for (const [name, path] of PATHS) {
  const follow = (steps: string, list: Node, call: Caller): Node =>
    [...steps].reduceRight((inner, step) => call(`c${step}r`, inner), list);
  rewrites.set(name, ([list], call) => follow(path, list, call));
  setfRewrites.set(name, ([value, list], call, { safe }) => {
    const setter = { symbol: lispSymbol(`c${path[0]}r`), setf: true };
    return callFunction(setter, [value, follow(path.slice(1), list, call)], safe);
  });
}

const TYPE_PREDICATES = {
  CONSP: "cons",
  ATOM: "atom",
  LISTP: "list",
  SYMBOLP: "symbol",
  NUMBERP: "number",
  INTEGERP: "integer",
  FLOATP: "float",
  REALP: "real",
  RATIONALP: "rational",
  CHARACTERP: "character",
  FUNCTIONP: "function",
  STRINGP: "string",
  VECTORP: "vector",
  "SIMPLE-VECTOR-P": "simple-vector",
  "SIMPLE-STRING-P": "simple-string",
};
for (const [name, type] of Object.entries(TYPE_PREDICATES)) {
  rewrites.set(name, ([value]) => {
    return { kind: "typep", value, test: parseType(lispSymbol(type), NULL_ENVIRONMENT, "exact") };
  });
}
