/**
 * A cursor holds its connection busy. When another statement needs the connection, the cursor is
 * detached: the rest of its rows move to a spool, and it carries on from there.
 */
import { type Columns, Fault, type Row, type RowSource, type Surroundings } from "./driver.ts";
import { spool } from "./spool.ts";

export class Cursor {
  readonly columns: Columns;
  private source: RowSource | undefined;
  private readonly registry: CursorRegistry;
  private abandoned = false;

  constructor(source: RowSource, registry: CursorRegistry) {
    this.columns = source.columns;
    this.source = source;
    this.registry = registry;
  }

  next(): Row | undefined {
    if (this.abandoned) throw new Fault("lost", "The connection was closed during the query.");
    return this.source?.next();
  }

  close(): void {
    const source = this.source;
    this.source = undefined;
    this.registry.forget(this);
    source?.close();
  }

  detach(useFile: boolean): void {
    if (this.source !== undefined) this.source = spool(this.source, useFile);
  }

  abandon(): void {
    this.abandoned = true;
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
