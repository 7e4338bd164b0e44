/** The printed form of arrays other than strings (sections 22.1.3.6 to 22.1.3.8). */
import {
  type AnyArray,
  dimensionsOf,
  elementKindOf,
  elementKinds,
  rowMajorGet,
  vectorLength,
} from "../objects/array.ts";
import { arrayToList } from "../objects/cons.ts";
import { parseForm } from "../objects/template.ts";
import { isBroken } from "../primitives/arrays/storage.ts";
import { isLevelReached, printObject, printNested } from "./objects.ts";
import type { Output } from "./output.ts";
import { printUnreadably } from "./unreadable.ts";
import { isReadably, limitIn, PRINT_ARRAY, PRINT_LENGTH } from "./variables.ts";

/** Prints, between parentheses, the part of the array from `axis` on that starts at `offset`. */
function printAxis(
  array: AnyArray,
  dimensions: readonly number[],
  axis: number,
  offset: number,
  output: Output,
): void {
  if (axis === dimensions.length) return printObject(rowMajorGet(array, offset), output);
  const stride = dimensions.slice(axis + 1).reduce((product, size) => product * size, 1);
  const limit = limitIn(PRINT_LENGTH);
  printNested(output, () => {
    output.write("(");
    for (let index = 0; index < dimensions[axis]; index++) {
      if (index > 0) output.write(" ");
      if (index >= limit) {
        output.write("...");
        break;
      }
      printAxis(array, dimensions, axis + 1, offset + index * stride, output);
    }
    output.write(")");
  });
}

/** Whether `#(` or `#nA` would read back with the same element type and dimensions. */
function hasStandardSyntax(array: AnyArray, dimensions: readonly number[]): boolean {
  const empty = dimensions.indexOf(0);
  const shapeShows = empty < 0 || dimensions.slice(empty).every((size) => size === 0);
  return shapeShows && elementKindOf(array) === elementKinds.t;
}

export function printArray(array: AnyArray, output: Output): void {
  if ((PRINT_ARRAY.value === null && !isReadably()) || isBroken(array)) {
    return printUnreadably(array, output, true, true);
  }
  const rank = dimensionsOf(array).length;
  const dimensions = rank === 1 ? [vectorLength(array)] : dimensionsOf(array);
  const kind = elementKindOf(array);
  if (rank === 1 && kind === elementKinds.bit) {
    output.write("#*");
    for (let index = 0; index < dimensions[0]; index++) {
      output.write(rowMajorGet(array, index) === 0 ? "0" : "1");
    }
  } else if (isReadably() && !hasStandardSyntax(array, dimensions)) {
    output.write("#A(");
    printObject(arrayToList(dimensions), output);
    output.write(" ");
    printObject(parseForm(kind.type), output);
    output.write(" . ");
    printAxis(array, dimensions, 0, 0, output);
    output.write(")");
  } else if (rank > 0 && isLevelReached()) output.write("#");
  else {
    output.write(rank === 1 ? "#" : `#${rank}A`);
    printAxis(array, dimensions, 0, 0, output);
  }
}
