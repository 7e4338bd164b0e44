/**
 * A cursor holds its connection busy. When another statement needs the connection, the cursor is
 * detached: the rest of its rows move to a spool, and it carries on from there.
 */
import { type Columns, Fault, type Row, type RowSource, type Surroundings } from "./driver.ts";
import { spool, weigh } from "./spool.ts";

const BATCH_ROWS = 256;
export const BATCH_BYTES = 1 << 20;

/** Batches grow slowly, so that a reader who stops early has not waited for many rows in vain. */
export function batchSizeAfter(rows: number): number {
  return Math.min(1 + Math.floor(rows / 8), BATCH_ROWS);
}

function interrupted(): Fault {
  return new Fault("data", "The query was interrupted before all of its rows had come.");
}

export class Cursor {
  readonly columns: Columns;
  private source: RowSource | undefined;
  private readonly registry: CursorRegistry;
  private fault: Fault | undefined;
  private total = 0;

  constructor(source: RowSource, registry: CursorRegistry) {
    this.columns = source.columns;
    this.source = source;
    this.registry = registry;
  }

  /**
   * Passes the next rows to `take`: none after the last.
   * A fault waits until the rows before it have been used.
   */
  nextBatch(take: (row: Row) => void): void {
    if (this.fault !== undefined) throw this.fault;
    const size = batchSizeAfter(this.total);
    let count = 0;
    try {
      for (let bytes = 0; count < size && bytes < BATCH_BYTES; count++) {
        const row = this.source?.next();
        if (row === undefined) break;
        bytes += weigh(row);
        take(row);
      }
    } catch (thrown) {
      this.fault = thrown instanceof Fault ? thrown : interrupted();
      if (count === 0 || this.fault !== thrown) throw thrown;
    }
    this.total += count;
  }

  close(): void {
    const source = this.source;
    this.source = undefined;
    this.registry.forget(this);
    source?.close();
  }

  detach(useFile: boolean): void {
    try {
      if (this.source !== undefined) this.source = spool(this.source, useFile);
    } catch (thrown) {
      this.fault = interrupted();
      this.close();
      throw thrown;
    }
  }

  abandon(): void {
    this.fault = new Fault("lost", "The connection was closed during the query.");
    this.close();
  }
}

/** The open cursors of one connection. */
export class CursorRegistry {
  private readonly open = new Set<Cursor>();
  private readonly attached = new Set<Cursor>();
  private readonly surroundings: Surroundings;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  add(source: RowSource): Cursor {
    const cursor = new Cursor(source, this);
    this.open.add(cursor);
    this.attached.add(cursor);
    return cursor;
  }

  forget(cursor: Cursor): void {
    this.open.delete(cursor);
    this.attached.delete(cursor);
  }

  detachAll(): void {
    if (this.attached.size === 0) return;
    for (const cursor of this.attached) cursor.detach(this.surroundings.filesAllowed());
    this.attached.clear();
  }

  abandonAll(): void {
    for (const cursor of this.open) cursor.abandon();
  }
}
