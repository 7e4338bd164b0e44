/** What is known of an array's elements, and where generated code finds one. */
import { type ElementKind, elementKinds } from "../../objects/array.ts";
import { allOf } from "../emit/expression.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import type { Operand } from "./coder.ts";
import { floatFormat } from "./floats.ts";

export const CHARACTER = types.ofBits(types.CHARACTER);

export function elementType(kind: ElementKind): StaticType {
  if (kind === elementKinds.fixnum) return types.ofBits(types.INTEGER);
  if (kind.range) return types.integersBetween(...kind.range);
  if (kind === elementKinds.double) return types.ofBits(types.DOUBLE);
  if (kind === elementKinds.single) return types.ofBits(types.SINGLE);
  if (kind === elementKinds.doubleComplex) return types.ofBits(types.DOUBLE_COMPLEX);
  if (kind === elementKinds.singleComplex) return types.ofBits(types.SINGLE_COMPLEX);
  return kind === elementKinds.character ? CHARACTER : types.ANY;
}

export function elementTypeOf(array: StaticType): StaticType {
  if ((array.bits & types.ARRAY) === 0) return types.NEVER;
  if ((array.bits & types.ARRAY) === types.SIMPLE_STRING) return CHARACTER;
  return array.element ? elementType(array.element) : types.ANY;
}

/** The kind of an array that is known to be a simple `LispArray` with directly usable storage. */
export function directKind({ bits, element }: StaticType): ElementKind | undefined {
  if ((bits & types.ARRAY) !== types.OTHER_ARRAY || element === undefined) return undefined;
  return element.plain || floatFormat(elementType(element)) ? element : undefined;
}

export function below(index: Operand, limit: string): string {
  return allOf(index.isFixnum(0), `(${index} < ${limit})`);
}

/** The test that subscripts fit a `LispArray` that has its own storage, and the element's place. */
export function directPlace(
  array: Operand,
  subscripts: Operand[],
  plain: boolean,
): { fits: string; index: string; place: string } {
  const isArray = array.is(types.OTHER_ARRAY);
  const sizes = [[plain ? "plainSize" : "vectorSize"], ["rows", "columns"]].at(
    subscripts.length - 1,
  );
  const rank = sizes
    ? "true"
    : `(${array}.dimensions.length === ${subscripts.length} && ${array}.displacedTo === undefined)`;
  const size = (axis: number): string => `${array}.${sizes?.[axis] ?? `dimensions[${axis}]`}`;
  const index = subscripts
    .map(String)
    .reduce((sum, next, axis) => `(${sum} * ${size(axis)} + ${next})`);
  const inRange = subscripts.map((subscript, axis) => below(subscript, size(axis)));
  return { fits: allOf(isArray, rank, ...inRange), index, place: `${array}.data[${index}]` };
}

export function inSimpleString(string: Operand, index: Operand): string {
  return allOf(string.is(types.SIMPLE_STRING), below(index, `${string}.length`));
}
