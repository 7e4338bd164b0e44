/** Threads take turns at a connection, in the order in which they came. */
import {
  BuiltInObject,
  currentThread,
  defineBuiltInType,
  type LispThread,
  sleepMilliseconds,
  typeError,
  type Value,
} from "../interpreter/api.ts";

const LONGEST_PAUSE_MS = 20;

export class Turn extends BuiltInObject {
  private owner: LispThread | undefined = undefined;
  private depth = 0;
  /** Whether the owner keeps the turn between its uses, as it does during a transaction. */
  private kept = false;
  private readonly queue: LispThread[] = [];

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
    const free = this.owner === undefined && this.queue.length === 0;
    if (!free && this.owner !== thread) this.waitInLine(thread);
    const orphaned = this.kept && this.owner !== thread;
    this.owner = thread;
    this.depth++;
    return orphaned;
  }

  leave(): void {
    if (--this.depth === 0 && !this.kept) this.owner = undefined;
  }

  keep(kept: boolean): void {
    this.kept = kept;
    if (this.depth === 0 && !kept) this.owner = undefined;
  }

  private waitInLine(thread: LispThread): void {
    const { queue } = this;
    queue.push(thread);
    try {
      while (queue[0] !== thread || this.owner !== undefined) {
        sleepMilliseconds(Math.min(0.5 * (1 + queue.indexOf(thread)), LONGEST_PAUSE_MS));
      }
    } finally {
      queue.splice(queue.indexOf(thread), 1);
    }
  }
}

defineBuiltInType("sql-turn");

export function checkTurn(value: Value): Turn {
  return value instanceof Turn ? value : typeError(value, "sql-turn");
}
