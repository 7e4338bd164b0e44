/** Threads take turns at a connection, in the order in which they came. */
import {
  BuiltInObject,
  currentThread,
  defineBuiltInType,
  type LispThread,
  typeError,
  type Value,
  WaitQueue,
} from "../interpreter/api.ts";

/** A thread in the line, with what it is waiting on. */
interface Waiter {
  bell: WaitQueue;
}

export class Turn extends BuiltInObject {
  private owner: LispThread | undefined = undefined;
  private depth = 0;
  /** Whether the owner keeps the turn between its uses, as it does during a transaction. */
  private kept = false;
  private readonly line: Waiter[] = [];

  get className(): string {
    return "SQL-TURN";
  }

  get isMine(): boolean {
    return this.owner === currentThread();
  }

  get isInUse(): boolean {
    return this.depth > 0;
  }

  /** Says whether it took the turn from a thread that ended while keeping it. Pair with `leave`. */
  enter(): boolean {
    const thread = currentThread();
    const free = this.owner === undefined && this.line.length === 0;
    if (!free && this.owner !== thread) this.waitInLine();
    const orphaned = this.kept && this.owner !== thread;
    this.owner = thread;
    this.depth++;
    return orphaned;
  }

  leave(): void {
    if (--this.depth === 0 && !this.kept) this.release();
  }

  keep(kept: boolean): void {
    this.kept = kept;
    if (this.depth === 0 && !kept) this.release();
  }

  private release(): void {
    this.owner = undefined;
    this.callNext();
  }

  private callNext(): void {
    if (this.line.length > 0) this.line[0].bell.wake(Infinity);
  }

  private waitInLine(): void {
    const { line } = this;
    const own = new WaitQueue();
    const waiter = { bell: own };
    line.push(waiter);
    try {
      for (;;) {
        const { owner } = this;
        if (line[0] !== waiter) waiter.bell = own;
        else if (owner === undefined || owner.ended) return;
        // The first in line also wakes if the owner ends.
        else waiter.bell = owner.joiners ??= new WaitQueue();
        waiter.bell.wait("a database connection that another thread is using");
      }
    } finally {
      line.splice(line.indexOf(waiter), 1);
      this.callNext();
    }
  }
}

defineBuiltInType("sql-turn");

export function checkTurn(value: Value): Turn {
  return value instanceof Turn ? value : typeError(value, "sql-turn");
}
