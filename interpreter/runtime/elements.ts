/**
 * Array access for compiled code that does not know the array's type. Each function gives
 * `undefined` for whatever is unusual or wrong, which AREF then deals with. Each element kind has
 * a line of its own, so that V8 sees one kind of storage at each.
 */
import { elementKinds, LispArray, loadElement, putElement } from "../objects/array.ts";
import { Character } from "../objects/character.ts";
import { DoubleFloat, SingleFloat } from "../objects/number.ts";
import { setBitAt } from "../objects/storage.ts";
import { LispString } from "../objects/string.ts";
import type { Optional, Value } from "../objects/value.ts";

const { t, double, single, u8, bit, fixnum, u32 } = elementKinds;

function load({ kind, data }: LispArray, index: number): Value {
  return kind === fixnum ? data[index] : loadElement(kind, data, index);
}

function store({ kind, data }: LispArray, index: number, value: Value): Optional {
  if (kind === t) data[index] = value;
  else if (typeof value !== "number") return storeBoxed(kind, data, index, value);
  else if (kind === u8 && (value & 0xff) === value) data[index] = value;
  else if (kind === bit && (value & 1) === value) setBitAt(data as Int32Array, index, value);
  else if (kind === fixnum) data[index] = value;
  else if (kind === u32 && value >>> 0 === value) data[index] = value;
  else return storeBoxed(kind, data, index, value);
  return value;
}

function storeBoxed(
  kind: LispArray["kind"],
  data: LispArray["data"],
  index: number,
  value: Value,
): Optional {
  if (kind === double && value instanceof DoubleFloat) data[index] = value.value;
  else if (kind === single && value instanceof SingleFloat) data[index] = value.value;
  else if (kind === elementKinds.character && value instanceof Character) data[index] = value;
  else if (kind.accepts(value)) putElement(kind, data, index, value);
  else return undefined;
  return value;
}

export function isBelow(index: Value, limit: number): index is number {
  return typeof index === "number" && index >= 0 && index < limit;
}

export function vectorElement(vector: Value, index: Value): Optional {
  if (vector instanceof LispArray)
    return isBelow(index, vector.vectorSize) ? load(vector, index) : undefined;
  return vector instanceof LispString && isBelow(index, vector.length)
    ? vector.get(index)
    : undefined;
}

export function storeVectorElement(value: Value, vector: Value, index: Value): Optional {
  if (vector instanceof LispArray)
    return isBelow(index, vector.vectorSize) ? store(vector, index, value) : undefined;
  const fits =
    vector instanceof LispString && isBelow(index, vector.length) && value instanceof Character;
  if (!fits) return undefined;
  vector.set(index, value);
  return value;
}

export function matrixElement(matrix: Value, row: Value, column: Value): Optional {
  const fits =
    matrix instanceof LispArray && isBelow(row, matrix.rows) && isBelow(column, matrix.columns);
  return fits ? load(matrix, row * matrix.columns + column) : undefined;
}

export function storeMatrixElement(
  value: Value,
  matrix: Value,
  row: Value,
  column: Value,
): Optional {
  const fits =
    matrix instanceof LispArray && isBelow(row, matrix.rows) && isBelow(column, matrix.columns);
  return fits ? store(matrix, row * matrix.columns + column, value) : undefined;
}
