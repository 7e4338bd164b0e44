/**
 * A compiled file is a stamp line, a line of JSON and a script. The script gives a function for
 * each unit, and the JSON a row of steps that rebuild the constants and call those functions.
 * Each step but `fill`, `origin` and `run` adds objects to one table, for later steps to refer to.
 */

/** A hash of the sources of Cleat, which the build defines. */
declare const BUILD_STAMP: string;

export const STAMP_PREFIX = "// Cleat compiled file ";

export function stampLine(): string {
  return STAMP_PREFIX + BUILD_STAMP;
}

/** NIL, a place in the table, or a fixnum in brackets. */
export type Reference = null | number | [number];

export type Step =
  | ["symbol", home: Reference, name: string]
  | ["package", name: string]
  | ["string", text: string]
  /** A string with lone surrogates, which text could pair by accident. */
  | ["characters", codes: number[]]
  | ["character", code: number]
  | ["bignum", hexadecimal: string]
  /** As text, since JSON has no infinity and no -0. */
  | ["double" | "single", value: string]
  | ["ratio" | "complex", Reference, Reference]
  /** So many conses, each the CDR of the one before. */
  | ["conses", count: number]
  | ["array", elementKind: string, dimensions: number[]]
  | ["structure", name: Reference]
  /** The CARs and last CDR of a row of conses, or the elements or slots of another object. */
  | ["fill", target: number, contents: Reference[]]
  | ["record", symbol: Reference]
  | ["primitive", symbol: Reference, setf: boolean, binary: boolean]
  | ["constructor", name: Reference]
  | ["predicate", specifier: Reference]
  /** The top-level form from which the next units come: see `origins.ts`. */
  | ["origin", line: number, column: number, references: string]
  /** `value` keeps the unit's value, and `run` drops it. */
  | ["value" | "run", unit: number, constants: Reference[]];

export interface Header {
  readonly support: string[];
  readonly steps: Step[];
  /** The source file. The library has none. */
  readonly file?: string;
}
