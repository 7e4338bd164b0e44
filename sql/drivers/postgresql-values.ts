/** Reading results in PostgreSQL's text format. */
import { isUtf8 } from "node:buffer";
import { type ColumnKind, type Columns, notUtf8, type Row } from "./driver.ts";
import { type Libpq, TYPE } from "./libpq.ts";
import type { Pointer } from "./libraries.ts";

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
    if (text.includes("\ufffd")) {
      const octets = pq.koffi.view(
        pq.valueAddress(result, row, column),
        pq.valueSize(result, row, column),
      );
      if (!isUtf8(octets.slice(0))) throw notUtf8();
    }
    if (text === "" && pq.isNull(result, row, column) === 1) cells.push(null);
    else cells.push(types[column] === TYPE.bytea ? decodeBytea(text) : text);
  }
  return cells;
}
