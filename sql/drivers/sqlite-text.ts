/**
 * Text that is not UTF-8. better-sqlite3 hands over only strings, with U+FFFD for whatever it
 * cannot decode, so a query is wrapped in another that gives the octets of its text.
 */
import { isUtf8 } from "node:buffer";
import { type Cell, Fault, type Row, type TextCoding } from "./driver.ts";
import { replaceTokens, tokens, unquote } from "./lexer.ts";
import { wrapQuery } from "./sqlite-batches.ts";

export const UTF_8: TextCoding = {
  name: "UTF-8",
  decode: (octets) => (isUtf8(octets) ? octets.toString() : undefined),
  encode: (text) => Buffer.from(text),
};

export const NOT_ASCII = /[\u0080-\uffff]/;

/** Whether the addon's reading of a row may differ from `coding`'s. */
export function isDoubtful(row: Row, coding: TextCoding): boolean {
  for (let index = 0; index < row.length; index++) {
    const cell = row[index];
    if (typeof cell !== "string") continue;
    if (coding === UTF_8 ? cell.includes("\ufffd") : NOT_ASCII.test(cell)) return true;
  }
  return false;
}

/** A query with the rows of `text`, in which each text is given as its octets in hexadecimal. */
export function withTextInHex(text: string, width: number): string {
  const cell = (name: string): string => `iif(typeof(${name}) = 'text', hex(${name}), ${name})`;
  return wrapQuery(text, width, (names) => `SELECT ${names.map(cell).join()} FROM clsql_once`);
}

export function decodeRow(row: Row, coding: TextCoding): Row {
  return row.map((cell): Cell => {
    if (typeof cell !== "string") return cell;
    const text = coding.decode(Buffer.from(cell, "hex"));
    if (text !== undefined) return text;
    const shown = cell.length > 40 ? `${cell.slice(0, 40)}...` : cell;
    throw new Fault(
      "data",
      `The stored text X'${shown}' is not ${coding.name}. Give CLSQL:CONNECT the database's ` +
        ":ENCODING, such as :LATIN-1, or select CAST(column AS BLOB).",
    );
  });
}

/** A statement whose string literals stand for their octets in `coding`. */
export function encodeLiterals(text: string, coding: TextCoding): string {
  const literals = [...tokens(text, "sqlite3")].filter(
    (token) => token.text.startsWith("'") && NOT_ASCII.test(token.text),
  );
  return replaceTokens(text, literals, (token) => {
    const octets = coding.encode(unquote(token));
    if (octets !== undefined) return `(''||X'${octets.toString("hex")}')`;
    throw new Fault("data", `The text ${token.text.slice(0, 40)} is not all in ${coding.name}.`);
  });
}
