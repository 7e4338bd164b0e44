/** Values in PostgreSQL's text format, both ways. */
import { type Cell, type ColumnKind, type Columns, Fault, type Row } from "./driver.ts";
import { type Libpq, TYPE } from "./libpq.ts";
import type { Pointer } from "./libraries.ts";

/**
 * The type that the value would have as a literal, so that a statement means the same either way:
 * a string takes its type from its place, and a decimal is NUMERIC wherever that can hold it.
 */
export function parameterType(cell: Cell): number {
  if (typeof cell === "bigint") return BigInt.asIntN(32, cell) === cell ? TYPE.int4 : TYPE.int8;
  if (typeof cell === "number") {
    return Number.isFinite(cell) && !Object.is(cell, -0) ? TYPE.numeric : TYPE.float8;
  }
  return cell instanceof Uint8Array ? TYPE.bytea : TYPE.unknown;
}

export function parameterText(cell: Cell): string | null {
  if (cell === null) return null;
  if (cell instanceof Uint8Array) return `\\x${Buffer.from(cell).toString("hex")}`;
  if (typeof cell === "string") return checkedText(cell);
  if (typeof cell === "bigint") return String(cell);
  if (Object.is(cell, -0)) return "-0";
  return Number.isSafeInteger(cell) ? `${cell}.0` : String(cell);
}

/** C would end the string at a NUL, silently. */
export function checkedText(text: string): string {
  if (!text.includes("\0")) return text;
  throw new Fault("data", "PostgreSQL's text cannot hold the NUL character.", { code: "22021" });
}

function decodeBytea(text: string): Uint8Array {
  if (text.startsWith("\\x")) return Buffer.from(text.slice(2), "hex");
  const unescape = (_: string, code: string): string =>
    code === "\\" ? code : String.fromCharCode(parseInt(code, 8));
  return Buffer.from(text.replace(/\\(\\|[0-7]{3})/g, unescape), "latin1");
}

function kindOf(type: number): ColumnKind {
  if (type === TYPE.int2 || type === TYPE.int4 || type === TYPE.int8) return "integer";
  return type === TYPE.float4 || type === TYPE.float8 ? "float" : "other";
}

export interface ResultShape extends Columns {
  readonly types: readonly number[];
}

export function shapeOf(pq: Libpq, result: Pointer): ResultShape {
  const indexes = Array.from({ length: pq.columnCount(result) }, (_, index) => index);
  const types = indexes.map((index) => pq.columnType(result, index));
  const names = indexes.map((index) => pq.columnName(result, index));
  return { names, types, kinds: types.map(kindOf) };
}

export function readRow(pq: Libpq, result: Pointer, row: number, { types }: ResultShape): Row {
  const cells: Row = [];
  for (let column = 0; column < types.length; column++) {
    const text = pq.value(result, row, column);
    if (text === "" && pq.isNull(result, row, column) === 1) cells.push(null);
    else cells.push(types[column] === TYPE.bytea ? decodeBytea(text) : text);
  }
  return cells;
}
