/** Stopping a statement when the thread that waits for it is interrupted. */
import { checkInterrupts, waitForDescriptor } from "../../interpreter/api.ts";

/** A request that arrives before its statement has begun is ignored, so it is repeated. */
const REPEAT_MS = 250;
/** After this the connection is given up. */
const PATIENCE_MS = 3000;

export type Direction = "read" | "write";

const ROWS_PER_POLL = 64;
let rows = 0;

/** For each row. While rows keep coming nothing waits, so this gives interrupts and threads a turn. */
export function pollBetweenRows(): void {
  if (++rows % ROWS_PER_POLL === 0) checkInterrupts();
}

export class Cancellation {
  private readonly request: () => void;
  private readonly deadline = performance.now() + PATIENCE_MS;
  private nextRequest = 0;

  constructor(request: () => void) {
    this.request = request;
  }

  /** Waits a while for the server to answer. False means that it is time to give up. */
  wait(descriptor: number, direction: Direction): boolean {
    if (!this.insist()) return false;
    waitForDescriptor(descriptor, direction, REPEAT_MS);
    return true;
  }

  /** Sends the request if it is due. False means that it is time to give up. */
  insist(): boolean {
    if (performance.now() >= this.deadline) return false;
    if (performance.now() >= this.nextRequest) {
      this.request();
      this.nextRequest = performance.now() + REPEAT_MS;
    }
    return true;
  }
}
