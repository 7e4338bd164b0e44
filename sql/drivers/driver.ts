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
 * `failed` can only roll back. `renewed` is open, but there has been a time with none since the
 * state was last asked for.
 */
export type TransactionState = "none" | "open" | "failed" | "renewed";

/**
 * Text may be several statements, and all of them run. Only SQLite takes parameters, for a single
 * statement: a server gets every value in the text, and so keeps nothing between statements.
 * Every method may throw a `Fault`. One that waits lets other threads run, and if it is interrupted
 * it stops the statement and leaves the connection ready for the next.
 */
export interface Connection {
  execute(text: string, parameters: Row): void;
  /** The caller reads the rows to their end, or closes them, before it does anything else. */
  query(text: string, parameters: Row): RowSource;
  openCursor(text: string, parameters: Row): Cursor;
  /** Has the database compile a statement, without running or keeping it. */
  check(text: string): void;
  /** As the database reports it. */
  transactionState(): TransactionState;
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

/** Decoding would put U+FFFD in place of some of the text. */
export function notUtf8(): Fault {
  return new Fault("data", "The server sent text that is not UTF-8, as it had been told to.");
}

/** What a driver may ask of the program around it. */
export interface Surroundings {
  /** Returns only if files may be used. */
  requireFiles(): void;
  filesAllowed(): boolean;
  /** Folders to search for a client library, before the system's own. */
  readonly libraryFolders: readonly string[];
  /** Whether a server's warnings are worth a further request. */
  warningsWanted(): boolean;
  /** The absolute path for a file name that may be relative. */
  resolve(path: string): string;
}

/** How text is stored where that is not as UTF-8. Each gives `undefined` for what it cannot do. */
export interface TextCoding {
  readonly name: string;
  decode(octets: Buffer): string | undefined;
  encode(text: string): Buffer | undefined;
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
