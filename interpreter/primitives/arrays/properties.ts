/** What kind of array an object is, and its shape. */
import {
  dimensionsOf,
  elementKindOf,
  elementKinds,
  isArray,
  isVector,
  isVectorOf,
  LispArray,
} from "../../objects/array.ts";
import { arrayToList } from "../../objects/cons.ts";
import { parseForm } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { checkArray, indexError, totalSize } from "./access.ts";

const SIZE = { returns: "(integer 0 4294967295)" };

definePredicate("arrayp", "object", isArray);
definePredicate("vectorp", "object", isVector);
definePredicate("simple-vector-p", "object", (object: Value) => Array.isArray(object), {
  inline: "Array.isArray($0)",
});
definePredicate("bit-vector-p", "object", (object: Value) => isVectorOf(object, elementKinds.bit));
definePredicate(
  "simple-bit-vector-p",
  "object",
  (object: Value) => isVectorOf(object, elementKinds.bit) && object.simple,
);

definePredicate("adjustable-array-p", "array", (object: Value) => {
  const array = checkArray(object);
  return array instanceof LispArray && !array.simple;
});

defineFunction("array-rank", "array", (array: Value) => dimensionsOf(checkArray(array)).length, {
  returns: "(integer 0 128)",
});

defineFunction(
  "array-dimension",
  "array axis-number",
  (array: Value, axis: Value) => {
    const dimensions = dimensionsOf(checkArray(array));
    if (typeof axis === "number" && axis >= 0 && axis < dimensions.length) return dimensions[axis];
    return indexError(axis, dimensions.length, "the axes of an array of rank");
  },
  SIZE,
);

defineFunction(
  "array-dimensions",
  "array",
  (array: Value) => arrayToList(dimensionsOf(checkArray(array))),
  { returns: "list" },
);

defineFunction("array-total-size", "array", (array: Value) => totalSize(checkArray(array)), SIZE);

const typeSpecifiers = new Map<string, Value>();

defineFunction("array-element-type", "array", (array: Value) => {
  const { type } = elementKindOf(checkArray(array));
  let specifier = typeSpecifiers.get(type);
  if (specifier === undefined) typeSpecifiers.set(type, (specifier = parseForm(type)));
  return specifier;
});

defineValuesFunction("array-displacement", "array", (object: Value) => {
  const array = checkArray(object);
  return array instanceof LispArray && array.displacedTo !== undefined
    ? twoValues(array.displacedTo, array.displacedOffset)
    : twoValues(null, 0);
});
