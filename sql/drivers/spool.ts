/** Rows set aside for later. Past one batch they go to a temporary file, so memory stays flat. */
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Fault, type Row, type RowSource } from "./driver.ts";

const BATCH_BYTES = 1 << 20;
const CELL_OVERHEAD = 32;

// Loaded late, as few programs ever spool and each of these takes milliseconds.
/* eslint-disable @typescript-eslint/no-require-imports */
const v8 = (): typeof import("node:v8") => require("node:v8");
const os = (): typeof import("node:os") => require("node:os");
const crypto = (): typeof import("node:crypto") => require("node:crypto");
/* eslint-enable @typescript-eslint/no-require-imports */

/** A queue of batches in a file that has no name. */
class BatchFile {
  private readonly descriptor: number;
  private readonly sizes: number[] = [];
  private position = 0;

  constructor() {
    const path = join(os().tmpdir(), `cleat-rows-${crypto().randomUUID()}`);
    this.descriptor = openSync(path, "wx+", 0o600);
    unlinkSync(path);
  }

  push(batch: Row[]): void {
    const bytes = v8().serialize(batch);
    writeFileSync(this.descriptor, bytes);
    this.sizes.push(bytes.length);
  }

  shift(): Row[] | undefined {
    const size = this.sizes.shift();
    if (size === undefined) return undefined;
    const bytes = Buffer.allocUnsafeSlow(size);
    for (let done = 0; done < size;) {
      const count = readSync(this.descriptor, bytes, done, size - done, this.position + done);
      if (count === 0) throw new Fault("data", "The temporary file of a cursor was cut short.");
      done += count;
    }
    this.position += size;
    return v8().deserialize(bytes);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Roughly the bytes of memory that a row takes. */
export function weigh(row: Row): number {
  let bytes = 0;
  for (const cell of row) {
    const long = typeof cell === "string" || cell instanceof Uint8Array;
    bytes += CELL_OVERHEAD + (long ? cell.length : 0);
  }
  return bytes;
}

function asFault(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  return new Fault("data", `The rows of a cursor could not be set aside: ${String(thrown)}`);
}

/** Reads `source` to its end. A fault on the way is kept for whoever reads that far. */
export function spool(source: RowSource, useFile: boolean): RowSource {
  let file: BatchFile | undefined;
  let last: Row[] | undefined = [];
  let fault: Fault | undefined;
  try {
    let bytes = 0;
    for (let row = source.next(); row !== undefined; row = source.next()) {
      last.push(row);
      bytes += weigh(row);
      if (useFile && bytes >= BATCH_BYTES) {
        (file ??= new BatchFile()).push(last);
        last = [];
        bytes = 0;
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof Error)) {
      file?.close();
      throw thrown;
    }
    fault = asFault(thrown);
    source.close();
  }

  let batch: Row[] = [];
  let index = 0;
  const close = (): void => {
    file?.close();
    file = undefined;
  };
  const next = (): Row | undefined => {
    while (index === batch.length) {
      const following = file?.shift() ?? last;
      if (following === undefined) {
        close();
        if (fault !== undefined) throw fault;
        return undefined;
      }
      if (following === last) last = undefined;
      batch = following;
      index = 0;
    }
    return batch[index++];
  };
  return { columns: source.columns, next, close };
}
