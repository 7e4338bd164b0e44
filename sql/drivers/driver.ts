/** What every driver provides. Nothing in this folder knows Lisp's objects. */
import type { Cursor } from "./cursor.ts";

/** A value on its way to or from a database. A `bigint` is an integer and a `number` a float. */
export type Cell = null | bigint | number | string | Uint8Array;
export type Row = Cell[];

/** Servers send numbers as text, and the column's kind says which text is a number. */
export type ColumnKind = "integer" | "float" | "other";

export interface Columns {
  readonly names: readonly string[];
  /** Empty where the cells carry their own types, as SQLite's do. */
  readonly kinds: readonly ColumnKind[];
}

/** Rows that arrive one at a time. It releases itself when it ends or fails. */
export interface RowSource {
  readonly columns: Columns;
  next(): Row | undefined;
  close(): void;
}

export interface Notice {
  readonly warning: boolean;
  readonly message: string;
}

/**
 * Text with parameters is one statement, which is prepared once and kept. Text without any may be
 * several statements, and all of them run. Every method may throw a `Fault`.
 */
export interface Connection {
  execute(text: string, parameters: Row): void;
  /** The caller reads the rows to their end, or closes them, before it does anything else. */
  query(text: string, parameters: Row): RowSource;
  openCursor(text: string, parameters: Row): Cursor;
  /** Checks a statement without running it. */
  prepare(text: string, parameters: Row): void;
  /** Whether an error has left the open transaction able only to roll back. */
  transactionFailed(): boolean;
  /** Rolls back whatever transaction is open, however it was begun. */
  reset(): void;
  /** Whether a backslash in a plain string literal is an escape, as things stand. */
  backslashEscapes(): boolean;
  /** What the server has remarked since the array was last emptied. */
  readonly notices: Notice[];
  close(): void;
}

/** Each kind has a condition class: see `signal-driver-fault` in sql/lisp/tools/conditions.lisp. */
export type FaultKind = "data" | "temporary" | "timeout" | "lost" | "connect" | "library";

export interface FaultDetails {
  readonly code?: number | string;
  readonly secondaryCode?: number | string;
  /** The database rolled the whole transaction back by itself. */
  readonly endedTransaction?: boolean;
}

export class Fault extends Error {
  readonly kind: FaultKind;
  readonly details: FaultDetails;

  constructor(kind: FaultKind, message: string, details: FaultDetails = {}) {
    super(message);
    this.kind = kind;
    this.details = details;
  }
}

/** What a driver may ask of the program around it. */
export interface Surroundings {
  /** Returns only if files may be used. */
  requireFiles(): void;
  filesAllowed(): boolean;
  /** Folders to search for a client library, before the system's own. */
  readonly libraryFolders: readonly string[];
}

export interface ServerAddress {
  readonly host: string | null;
  readonly database: string | null;
  readonly user: string | null;
  readonly password: string | null;
  readonly port: number | null;
  /** By the names that the driver documents. */
  readonly options: ReadonlyMap<string, string>;
}

export function sourceOf(columns: Columns, rows: readonly Row[]): RowSource {
  let index = 0;
  return { columns, next: () => rows[index++], close: () => undefined };
}

export const NO_ROWS: RowSource = sourceOf({ names: [], kinds: [] }, []);
