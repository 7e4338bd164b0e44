/** Conses and identity. */
import { emitAs, emitOperands } from "../emit/emit.ts";
import type { Emitter } from "../emit/emitter.ts";
import {
  allOf,
  anyOf,
  bareFormat,
  choice,
  computed,
  type Expression,
  fixed,
  negation,
  NIL,
} from "../emit/expression.ts";
import { complexKind } from "../emit/pairs.ts";
import { bitsTest, expectedTest, isNotNil } from "../emit/type-tests.ts";
import { type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import { defineOpenCoder, defineSetfOpenCoder, operandsOf } from "./coder.ts";

const CONS = types.ofBits(types.CONS);
const NOT_NIL = types.ofBits(types.EVERYTHING & ~types.NULL);

for (const field of ["car", "cdr"]) {
  defineOpenCoder(field, {
    emit: (out, call) => {
      const {
        args: [list],
        slow,
      } = operandsOf(out, call);
      const isCons = list.is(types.CONS);
      if (isCons === "true" || isCons === "false")
        return computed(choice(isCons, `${list}.${field}`, slow));
      // Nothing but a cons has the field.
      const found = allOf(isNotNil(`${list}`, list.type), `((t = ${list}.${field}) !== undefined)`);
      return computed(choice(found, "t", slow));
    },
  });
  defineSetfOpenCoder(field, {
    type: ([value]) => value,
    emit: (out, call) => {
      const {
        args: [value, cons],
        slow,
      } = operandsOf(out, call);
      return computed(choice(cons.is(types.CONS), `(${cons}.${field} = ${value})`, slow));
    },
  });
  defineOpenCoder(`rplac${field[1]}`, {
    type: () => CONS,
    emit: (out, call) => {
      const {
        args: [cons, value],
        slow,
      } = operandsOf(out, call);
      const store = `(${cons}.${field} = ${value}, ${cons})`;
      return computed(choice(cons.is(types.CONS), store, slow));
    },
  });
}

/** Longer lists are made by a call, as the expression would nest too deeply. */
const LONGEST_OPEN_LIST = 12;

function emitConses(out: Emitter, call: PrimitiveCall, dotted: boolean): Expression | undefined {
  if (call.args.length > LONGEST_OPEN_LIST) return undefined;
  const items = emitOperands(out, call.args).map((item) => out.object(item));
  if (items.length === 0) return NIL;
  const tail = (dotted && items.pop()) || "null";
  return computed(items.reduceRight((rest, item) => `new Cons(${item}, ${rest})`, tail));
}

defineOpenCoder("cons", {
  always: true,
  type: () => CONS,
  emit: (out, call) => emitConses(out, call, true),
});
defineOpenCoder("list", {
  type: (args) => (args.length > 0 ? CONS : types.ofBits(types.NULL)),
  emit: (out, call) => emitConses(out, call, false),
});
defineOpenCoder("list*", {
  type: (args) => (args.length > 1 ? CONS : args[0]),
  emit: (out, call) => emitConses(out, call, true),
});

defineOpenCoder("not", {
  always: true,
  emit: (out, { args }) => {
    const code = negation(emitAs(out, args[0], "boolean"));
    return code === "true" || code === "false"
      ? fixed(code, "boolean")
      : computed(`(${code})`, "boolean");
  },
});

defineOpenCoder("endp", {
  emit: (out, call) => {
    const {
      args: [list],
      slow,
    } = operandsOf(out, call);
    const isCons = expectedTest(types.CONS, `${list}`, types.intersection(list.type, NOT_NIL));
    return computed(`(${list} === null || ${allOf(negation(isCons), slow())})`, "boolean");
  },
});

const BOXED = types.NUMBER & ~types.INTEGER;
const STRUCTURED = BOXED | types.CONS | types.SIMPLE_STRING | types.OTHER_ARRAY | types.OTHER;

/** `deep` are the representations for which the predicate is more than `===`. */
function defineEquality(name: string, deep: number): void {
  defineOpenCoder(name, {
    always: true,
    emit: (out, call) => {
      // A simple string can be EQUAL to another kind, so only one side need exclude them all.
      const shallow = call.args.some((arg) => (typeOf(arg).bits & deep) === 0);
      if (shallow) {
        const [left, right] = emitOperands(out, call.args).map((arg) => out.object(arg));
        return computed(`(${left} === ${right})`, "boolean");
      }
      if (out.frame.compact || deep !== BOXED) return undefined;
      const {
        args: [left, right],
        slow,
      } = operandsOf(out, call);
      const boxed = allOf(bitsTest(BOXED, `${left}`, left.type), slow());
      return computed(anyOf(`(${left} === ${right})`, boxed), "boolean");
    },
  });
}

defineEquality("eql", BOXED);
defineEquality("equal", STRUCTURED);

defineOpenCoder("eq", {
  always: true,
  emit: (out, call) => {
    const operands = emitOperands(out, call.args);
    const split = call.args.some((arg) => complexKind(typeOf(arg)));
    // An unboxed float has no identity, and `(eq x x)` must still hold.
    const unboxed = split || operands.some(({ representation }) => bareFormat(representation));
    const [left, right] = operands.map((arg) => out.object(arg));
    return computed(unboxed ? `eql(${left}, ${right})` : `(${left} === ${right})`, "boolean");
  },
});
