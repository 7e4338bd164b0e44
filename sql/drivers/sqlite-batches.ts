/**
 * Reading many rows. better-sqlite3 builds a row at four times the cost of passing its cells to a
 * function. So a query is wrapped in another that hands each row to one, and pauses after a batch.
 */
import type BetterSqlite from "better-sqlite3";
import { BATCH_BYTES, batchSizeAfter } from "./cursor.ts";
import type { Row } from "./driver.ts";
import { weigh } from "./spool.ts";

export type Statement = BetterSqlite.Statement<Row, Row>;

/** A statement that is running. */
export interface Run {
  next(): Row | undefined;
  close(): void;
}

export function runSingly(statement: Statement, parameters: Row): Run {
  const iterator = statement.iterate(...parameters);
  return { next: () => iterator.next().value, close: () => void iterator.return?.() };
}

/** `outer` gives a query of `clsql_once`, which has the rows of `text`, from the names of its columns. */
export function wrapQuery(text: string, width: number, outer: (names: string[]) => string): string {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  // The offset keeps SQLite from merging the two, and so from working out a column more than once.
  return (
    `WITH clsql_rows(${names.join()}) AS (${text}\n), ` +
    `clsql_once AS (SELECT * FROM clsql_rows LIMIT -1 OFFSET 0) ${outer(names)}`
  );
}

const WIDEST = 100;

/** The query for `Batches.run`, unless wrapping could change a value, as it can in a compound. */
export function inBatches(text: string, width: number): string | undefined {
  const plain =
    /^\s*(select|with)\b/i.test(text) && !/\b(union|intersect|except|values)\b/i.test(text);
  if (!plain || width > WIDEST) return undefined;
  return wrapQuery(
    text,
    width,
    (names) => `SELECT 1 FROM clsql_once WHERE clsql_take(${names.join()})`,
  );
}

export class Batches {
  private rows: Row[] | undefined;
  private wanted = 0;
  private bytes = 0;

  constructor(database: BetterSqlite.Database) {
    const options = { varargs: true, safeIntegers: true, directOnly: true };
    database.function("clsql_take", options, (...row: Row) => {
      const count = this.rows?.push(row) ?? 0;
      this.bytes += weigh(row);
      return count >= this.wanted || this.bytes >= BATCH_BYTES ? 1 : 0;
    });
  }

  run(statement: Statement, parameters: Row): Run {
    const pauses = runSingly(statement, parameters);
    let rows: Row[] = [];
    let index = 0;
    let total = 0;
    let failure: { thrown: unknown } | undefined;
    const next = (): Row | undefined => {
      if (index < rows.length) return rows[index++];
      if (failure !== undefined) throw failure.thrown;
      total += index;
      this.rows = rows = [];
      this.wanted = batchSizeAfter(total);
      this.bytes = index = 0;
      try {
        pauses.next();
      } catch (thrown) {
        if (rows.length === 0) throw thrown;
        failure = { thrown };
      } finally {
        this.rows = undefined;
      }
      return rows.length === 0 ? undefined : rows[index++];
    };
    return { next, close: pauses.close };
  }
}
