/** Conversion between Lisp objects and the cells that drivers take and give. */
import {
  checkString,
  Cons,
  DoubleFloat,
  elementKinds,
  isString,
  isVectorOf,
  LispSymbol,
  type List,
  listToArray,
  makeString,
  normalizeInteger,
  rowMajorGet,
  SingleFloat,
  typedVector,
  typeError,
  type Value,
  vectorLength,
} from "../interpreter/api.ts";
import { type Cell, type Columns, Fault, type Row, type RowSource } from "./drivers/driver.ts";

/** The double with the single's shortest digits: 1.1 is stored as 1.1, not 1.100000023841858. */
export function floatValue(float: SingleFloat | DoubleFloat): number {
  const { value } = float;
  if (float instanceof DoubleFloat || value === 0 || !Number.isFinite(value)) return value;
  for (let precision = 1; ; precision++) {
    const candidate = Number(value.toPrecision(precision));
    if (Math.fround(candidate) === value) return candidate;
  }
}

/** The shortest digits, with an exponent outside the range 10^low to 10^high. */
export function floatText(value: number, low: number, high: number, sign: "" | "+"): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  const [digits, power] = value.toExponential().split("e");
  const exponent = Number(power);
  if (exponent >= low && exponent < high) return withPoint(String(value));
  const size = String(Math.abs(exponent)).padStart(sign === "" ? 1 : 2, "0");
  return `${withPoint(digits)}e${exponent < 0 ? "-" : sign}${size}`;
}

/** UTF-8 has no place for half of a surrogate pair, and encoding one would change it silently. */
export function encodableText(string: Value): string {
  const text = checkString(string);
  if (text.isWellFormed()) return text;
  throw new Fault("data", "The text has a surrogate code point, which UTF-8 cannot represent.");
}

function toCell(value: Value): Cell {
  if (typeof value === "number") return BigInt(value);
  if (isString(value)) return encodableText(value);
  if (value instanceof DoubleFloat || value instanceof SingleFloat) return floatValue(value);
  if (value === null || (typeof value === "bigint" && BigInt.asIntN(64, value) === value)) {
    return value;
  }
  return checkOctets(value);
}

export function checkOctets(value: Value): Buffer {
  if (!isVectorOf(value, elementKinds.u8)) return typeError(value, "(vector (unsigned-byte 8))");
  const octets = Buffer.alloc(vectorLength(value));
  for (let index = 0; index < octets.length; index++) {
    octets[index] = Number(rowMajorGet(value, index));
  }
  return octets;
}

export function toParameters(values: Value): Row {
  const cells: Row = [];
  for (let rest = values; rest instanceof Cons; rest = rest.cdr) cells.push(toCell(rest.car));
  return cells;
}

type Converter = (cell: Exclude<Cell, null>) => Value;

const asItIs: Converter = (cell) => {
  if (typeof cell === "string") return makeString(cell);
  if (typeof cell === "bigint") return normalizeInteger(cell);
  if (typeof cell === "number") return new DoubleFloat(cell);
  return typedVector(elementKinds.u8, new Uint8Array(cell));
};

const asText: Converter = (cell) => {
  if (typeof cell === "bigint") return makeString(String(cell));
  return typeof cell === "number" ? makeString(floatText(cell, -4, 15, "+")) : asItIs(cell);
};

const DECIMAL = /^\s*[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|Infinity|NaN)\s*$/i;

function toNumber(cell: Exclude<Cell, null>): number {
  if (typeof cell === "number" || typeof cell === "bigint") return Number(cell);
  if (typeof cell === "string" && DECIMAL.test(cell)) return Number(cell);
  const shown = typeof cell === "string" ? JSON.stringify(cell.slice(0, 40)) : "A blob";
  throw new Fault("data", `${shown} is not a number, which the result types ask for.`);
}

const asDouble: Converter = (cell) => new DoubleFloat(toNumber(cell));

const asInteger: Converter = (cell) => {
  if (typeof cell === "bigint") return normalizeInteger(cell);
  if (typeof cell === "string") {
    const short = cell.length > 0 && cell.length < 16 ? Number(cell) : NaN;
    if (Number.isSafeInteger(short) && String(short) === cell) return short;
    const whole = /^\s*([-+]?\d+)(\.\d*)?\s*$/.exec(cell);
    if (whole !== null) return normalizeInteger(BigInt(whole[1]));
  }
  const value = toNumber(cell);
  if (!Number.isFinite(value)) throw new Fault("data", `${value} is not an integer.`);
  return normalizeInteger(BigInt(Math.trunc(value)));
};

const asOctets: Converter = (cell) =>
  asItIs(cell instanceof Uint8Array ? cell : Buffer.from(String(cell)));

const BY_KIND = { integer: asInteger, float: asDouble, other: asItIs };
const INTEGER_NAMES = /^(U?INT(8|16|32|64)?|INTEGER|BIGINT|SMALLINT|TINYINT|LONG|SHORT|FIXNUM)$/;

function converterFor(type: Value | undefined, automatic: Converter): Converter {
  const name = type instanceof LispSymbol ? type.name : "";
  if (name === "AUTO") return automatic;
  if (INTEGER_NAMES.test(name)) return asInteger;
  if (/^(DOUBLE|FLOAT|DOUBLE-FLOAT|SINGLE-FLOAT|NUMBER)$/.test(name)) return asDouble;
  return name === "BLOB" ? asOctets : asText;
}

type ResultTypes = "auto" | readonly Value[];

/** From :AUTO, NIL for text throughout, or a list with a type for each column. */
export function checkResultTypes(types: Value): ResultTypes {
  if (types instanceof LispSymbol) return types.name === "AUTO" ? "auto" : [];
  return listToArray(types);
}

export class RowConverter {
  private readonly converters: readonly Converter[];
  private readonly otherwise: Converter;

  constructor({ kinds }: Columns, types: ResultTypes) {
    const automatic = kinds.map((kind) => BY_KIND[kind]);
    this.otherwise = types === "auto" ? asItIs : asText;
    this.converters =
      types === "auto"
        ? automatic
        : types.map((type, index) => converterFor(type, automatic[index] ?? asItIs));
  }

  /** Every row that is left. */
  all(source: RowSource): Value {
    // No array: a large one soon counts as old, and would keep dead rows from the collector.
    const head = new Cons(null, null);
    let last = head;
    try {
      for (let row = source.next(); row !== undefined; row = source.next()) {
        last = last.cdr = new Cons(this.row(row), null);
      }
    } finally {
      source.close();
    }
    return head.cdr;
  }

  cell(cell: Cell, column: number): Value {
    if (cell === null) return null;
    return (column < this.converters.length ? this.converters[column] : this.otherwise)(cell);
  }

  row(row: Row): List {
    let list: List = null;
    for (let column = row.length - 1; column >= 0; column--) {
      list = new Cons(this.cell(row[column], column), list);
    }
    return list;
  }
}
