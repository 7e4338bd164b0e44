/**
 * Which unhandled errors have their arguments read. That takes tens of milliseconds, and a host may
 * catch thousands. Errors of one kind have the same class and the same functions on their stack.
 */

const OF_ONE_KIND = 3;
const IN_ALL = 20;
/** One more reading of each kind, and one more in all, is allowed after each such pause. */
const RENEWAL_MS = 5000;
const KINDS_REMEMBERED = 200;

class Allowance {
  private readonly most: number;
  private left: number;
  private since: number;

  constructor(most: number, now: number) {
    [this.most, this.left, this.since] = [most, most, now];
  }

  hasOne(now: number): boolean {
    this.left = Math.min(this.most, this.left + (now - this.since) / RENEWAL_MS);
    this.since = now;
    return this.left >= 1;
  }

  spend(): void {
    this.left--;
  }
}

export class Ration {
  private readonly all = new Allowance(IN_ALL, 0);
  private readonly kinds = new Map<string, Allowance>();

  /** `now` is in milliseconds. */
  allows(kind: string, now: number): boolean {
    const own = this.kinds.get(kind) ?? new Allowance(OF_ONE_KIND, now);
    if (!this.all.hasOne(now) || !own.hasOne(now)) return false;
    this.all.spend();
    own.spend();
    if (this.kinds.size >= KINDS_REMEMBERED) this.kinds.clear();
    this.kinds.set(kind, own);
    return true;
  }
}
