/** Array elements and lengths. */
import { type ElementKind, elementKinds, isStringKind } from "../../objects/array.ts";
import { keyword } from "../../objects/package.ts";
import { upgradedElementKind } from "../../primitives/types/index.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression } from "../emit/expression.ts";
import { bitsTest, elementKindName } from "../emit/type-tests.ts";
import { NULL_ENVIRONMENT } from "../environment.ts";
import { type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { parseType } from "../constant-types.ts";
import { defineOpenCoder, defineSetfOpenCoder, type Operand, operandsOf } from "./coder.ts";
import {
  below,
  CHARACTER,
  directKind,
  directPlace,
  elementType,
  elementTypeOf,
  inSimpleString,
} from "./element-places.ts";
import { floatFormat } from "./floats.ts";
import { emitPackedRead, emitPackedWrite } from "./packed-elements.ts";

const inSimpleVector = (vector: Operand, index: Operand): string =>
  allOf(bitsTest(types.SIMPLE_VECTOR, `${vector}`, vector.type), below(index, `${vector}.length`));

function hasKind(array: Operand, kind: keyof typeof elementKinds): string {
  return `(${array}.kind === elementKinds.${kind})`;
}

/** Tries the helper of `runtime/elements.ts`, which gives `undefined` for all but plain cases. */
function viaHelper(helper: string, args: Operand[], slow: () => string): string {
  return choice(`((t = ${helper}(${args.join(", ")})) !== undefined)`, "t", slow);
}

function emitRead(out: Emitter, call: PrimitiveCall): Expression | undefined {
  if (call.args.length === 1) return undefined;
  const packed = emitPackedRead(out, call);
  if (packed) return packed;
  const kind = directKind(typeOf(call.args[0]));
  const { args, slow } = operandsOf(out, call);
  const [array, ...subscripts] = args;
  if (kind !== undefined) {
    const format = floatFormat(elementType(kind));
    const { fits, place } = directPlace(array, subscripts, kind.plain);
    return computed(choice(fits, place, format ? () => `${slow()}.value` : slow), format);
  }
  if (subscripts.length > 1) {
    const { fits, place } = directPlace(array, subscripts, false);
    const other = subscripts.length === 2 ? viaHelper("matrixElement", args, slow) : slow();
    const boxed = choice(hasKind(array, "double"), `new DoubleFloat(${place})`, () => other);
    return computed(choice(fits, `(${array}.kind.plain ? ${place} : ${boxed})`, slow));
  }
  const [index] = subscripts;
  if (array.type.bits === types.SIMPLE_STRING)
    return computed(choice(inSimpleString(array, index), `${array}.get(${index})`, slow));
  const { fits, place } = directPlace(array, subscripts, true);
  const other = (): string =>
    array.type.bits === types.SIMPLE_VECTOR
      ? slow()
      : choice(fits, place, () => viaHelper("vectorElement", args, slow));
  return computed(choice(inSimpleVector(array, index), `${array}[${index}]`, other));
}

function emitWrite(out: Emitter, call: PrimitiveCall): Expression | undefined {
  if (call.args.length === 2) return undefined;
  const packed = emitPackedWrite(out, call);
  if (packed) return packed;
  const kind = directKind(typeOf(call.args[1]));
  const { args, slow } = operandsOf(out, call);
  const [value, array, ...subscripts] = args;
  if (kind !== undefined) {
    const type = elementType(kind);
    const format = floatFormat(type);
    const { fits, place } = directPlace(array, subscripts, kind.plain);
    const accepted = kind.range
      ? value.isFixnum(Number(kind.range[0]), Number(kind.range[1]))
      : value.is(type.bits);
    const store = `(${place} = ${out.convert(value.value, format ?? "object")})`;
    return computed(
      choice(allOf(fits, accepted), store, format ? () => `${slow()}.value` : slow),
      format,
    );
  }
  if (subscripts.length > 1) {
    const { fits, place } = directPlace(array, subscripts, false);
    const other =
      subscripts.length === 2 ? (): string => viaHelper("storeMatrixElement", args, slow) : slow;
    return computed(choice(allOf(fits, hasKind(array, "t")), `(${place} = ${value})`, other));
  }
  const [index] = subscripts;
  const other = (): string => viaHelper("storeVectorElement", args, slow);
  return computed(choice(inSimpleVector(array, index), `(${array}[${index}] = ${value})`, other));
}

for (const name of ["aref", "elt"]) {
  const isVector = (type: StaticType): boolean =>
    name === "aref" || types.isOnly(type, types.ARRAY);
  // ELT stops at a fill pointer, which no simple array has.
  const applies = (type: StaticType): boolean =>
    name === "aref" || directKind(type) !== undefined || types.isOnly(type, types.SIMPLE_VECTOR);
  defineOpenCoder(name, {
    type: ([array]) => (isVector(array) ? elementTypeOf(array) : undefined),
    emit: (out, call) => (applies(typeOf(call.args[0])) ? emitRead(out, call) : undefined),
  });
  defineSetfOpenCoder(name, {
    type: ([value, array]) =>
      isVector(array) ? types.intersection(value, elementTypeOf(array)) : value,
    emit: (out, call) => (applies(typeOf(call.args[1])) ? emitWrite(out, call) : undefined),
  });
}

defineOpenCoder("svref", {
  emit: (out, call) => {
    const {
      args: [vector, index],
      slow,
    } = operandsOf(out, call);
    return computed(choice(inSimpleVector(vector, index), `${vector}[${index}]`, slow));
  },
});

defineSetfOpenCoder("svref", {
  type: ([value]) => value,
  emit: (out, call) => {
    const {
      args: [value, vector, index],
      slow,
    } = operandsOf(out, call);
    return computed(
      choice(inSimpleVector(vector, index), `(${vector}[${index}] = ${value})`, slow),
    );
  },
});

for (const name of ["char", "schar"]) {
  defineOpenCoder(name, {
    type: () => CHARACTER,
    emit: (out, call) => {
      const {
        args: [string, index],
        slow,
      } = operandsOf(out, call);
      return computed(choice(inSimpleString(string, index), `${string}.get(${index})`, slow));
    },
  });
  defineSetfOpenCoder(name, {
    type: () => CHARACTER,
    emit: (out, call) => {
      const {
        args: [value, string, index],
        slow,
      } = operandsOf(out, call);
      const fits = allOf(inSimpleString(string, index), value.is(types.CHARACTER));
      return computed(choice(fits, `${string}.set(${index}, ${value})`, slow));
    },
  });
}

defineOpenCoder("length", {
  type: () => types.INDEX,
  emit: (out, call) => {
    if ((typeOf(call.args[0]).bits & types.ARRAY) === 0) return undefined;
    const {
      args: [sequence],
      slow,
    } = operandsOf(out, call);
    if (sequence.type.bits === types.OTHER_ARRAY && sequence.type.element) {
      return computed(choice(`(${sequence}.dimensions.length === 1)`, `${sequence}.size`, slow));
    }
    const plain = bitsTest(types.SIMPLE_VECTOR | types.SIMPLE_STRING, `${sequence}`, sequence.type);
    return computed(choice(plain, `${sequence}.length`, slow));
  },
});

const SIMPLE_OPTIONS = ["ELEMENT-TYPE", "INITIAL-ELEMENT", "INITIAL-CONTENTS"].map(keyword);

/** The kind of the array that MAKE-ARRAY makes, if it is simple and its element type is constant. */
function madeKind({ args }: PrimitiveCall): ElementKind | undefined {
  let kind: ElementKind | undefined = elementKinds.t;
  for (let index = args.length - 2; index >= 1; index -= 2) {
    const [key, value] = [args[index], args[index + 1]];
    if (key.kind !== "constant" || !SIMPLE_OPTIONS.some((option) => option === key.value))
      return undefined;
    if (key.value !== SIMPLE_OPTIONS[0]) continue;
    // Only a type that is sure to be well formed, and to mean the same when the code runs.
    const plain =
      value.kind === "constant" &&
      ["bits", "integer"].includes(parseType(value.value, NULL_ENVIRONMENT, "exact").kind);
    kind = plain && value.value !== null ? upgradedElementKind(value.value) : undefined;
  }
  return kind;
}

defineOpenCoder("make-array", {
  type: ([dimensions], call) => {
    const element = madeKind(call);
    if (element === undefined) return types.ofBits(types.ARRAY);
    let vector = types.OTHER_ARRAY;
    if (element === elementKinds.t) vector = types.SIMPLE_VECTOR;
    else if (isStringKind(element)) vector = types.SIMPLE_STRING;
    return {
      ...types.ofBits(
        dimensions.bits & (types.CONS | types.NULL) ? vector | types.OTHER_ARRAY : vector,
      ),
      element,
    };
  },
  emit: (out, call) => {
    const [kind, [, , element, contents]] = [madeKind(call), call.parameters];
    const isVector = typeOf(call.args[0]).bits & types.INTEGER;
    if (kind === undefined || contents !== undefined || !isVector) return undefined;
    const { args, slow } = operandsOf(out, call);
    const given = [
      elementKindName(kind),
      args[0],
      ...(typeof element === "number" ? [args[element]] : []),
    ];
    const made = out.at(call.position, `makeSimpleVector(${given.join(", ")})`);
    return computed(choice(args[0].isFixnum(), made, slow));
  },
});
