/**
 * A weak table is an ordinary one whose keys are `WeakEntry` objects. An entry refers weakly to both
 * its key and its value, and lasts while both do. The kind of weakness says which keeps the other.
 */
import { BuiltInObject } from "../../objects/built-in.ts";
import type { Value } from "../../objects/value.ts";
import { identityHash } from "../equality/hashing.ts";
import type { StandardTest } from "../equality/tests.ts";
import { collections, isCollectable, WeakReference } from "../../runtime/weak-references.ts";
import { BY_IDENTITY, type CustomTest, HashTable } from "./table.ts";

export const WEAKNESSES = ["KEY", "VALUE", "KEY-AND-VALUE", "KEY-OR-VALUE"] as const;
export type Weakness = (typeof WEAKNESSES)[number];

class WeakEntry extends BuiltInObject {
  readonly hash: number;
  readonly key: WeakReference;
  value: WeakReference;

  constructor(hash: number, key: Value, value: Value) {
    super();
    this.hash = hash;
    this.key = new WeakReference(key);
    this.value = new WeakReference(value);
  }

  get className(): string {
    return "T";
  }
}

const FIRST_SWEEP = 64;

export class WeakHashTable extends HashTable {
  readonly weakness: Weakness;
  /** From each entry to itself. It can be searched by a plain key. */
  private readonly store: HashTable;
  /** What each object keeps alive, by entry. The table itself stands for those never collected. */
  private kept = new WeakMap<object, Map<WeakEntry, Value>>();
  /** The key and value that `nextEntry` last found, until `valueAt` has given them out. */
  private current: [key: Value, value: Value] = [null, null];
  private stepsToSweep = FIRST_SWEEP;
  private sweptAfter = collections;

  constructor(test: StandardTest | CustomTest, weakness: Weakness) {
    super(test);
    this.weakness = weakness;
    this.store = new HashTable({
      name: null,
      hash: (item) => (item instanceof WeakEntry ? item.hash : this.keyHash(item)),
      same: (item, entry) => {
        if (item instanceof WeakEntry || !(entry instanceof WeakEntry)) return false;
        const key = entry.key.get();
        return key === item || (key !== undefined && this.same(item, key));
      },
    });
  }

  override get capacity(): number {
    return this.store.capacity;
  }

  override get(key: Value): Value | undefined {
    return this.entryFor(key)?.value.get();
  }

  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  override set(key: Value, value: Value): void {
    this.tidy();
    let entry = this.entryFor(key);
    const firstKey = entry?.key.get();
    if (entry === undefined || firstKey === undefined) {
      entry = new WeakEntry(this.keyHash(key), key, value);
      this.store.set(entry, entry);
      this.count++;
    } else {
      this.unlink(entry);
      entry.value = new WeakReference(value);
    }
    this.link(entry, firstKey ?? key, value);
  }

  override add(key: Value): boolean {
    if (this.has(key)) return false;
    this.set(key, null);
    return true;
  }

  override delete(key: Value): boolean {
    const entry = this.entryFor(key);
    if (entry === undefined) return false;
    this.remove(entry);
    return entry.value.get() !== undefined;
  }

  override clear(): void {
    this.store.clear();
    this.kept = new WeakMap();
    this.count = 0;
  }

  /** It removes the dead entries that it passes. */
  override nextEntry(from: number): number {
    const { store } = this;
    for (let at = store.nextEntry(from); at >= 0; at = store.nextEntry(at + 2)) {
      const entry = store.keyAt(at);
      if (!(entry instanceof WeakEntry)) continue;
      const [key, value] = [entry.key.get(), entry.value.get()];
      if (key === undefined || value === undefined) this.remove(entry);
      else {
        this.current = [key, value];
        return at;
      }
    }
    this.current = [null, null];
    return -1;
  }

  override keyAt(): Value {
    return this.current[0];
  }

  override valueAt(): Value {
    const [, value] = this.current;
    this.current = [null, null];
    return value;
  }

  /** Removes the dead entries after EXT:GC, and otherwise as often as constant time a call allows. */
  tidy(): void {
    if (--this.stepsToSweep > 0 && this.sweptAfter === collections) return;
    for (let at = this.nextEntry(0); at >= 0;) at = this.nextEntry(at + 2);
    this.stepsToSweep = Math.max(FIRST_SWEEP, this.count, this.store.capacity >> 2);
    this.sweptAfter = collections;
  }

  private keyHash(key: Value): number {
    const hash = this.hashOf(key);
    return hash === BY_IDENTITY && isCollectable(key) ? identityHash(key) : hash;
  }

  private entryFor(key: Value): WeakEntry | undefined {
    const entry = this.store.get(key);
    return entry instanceof WeakEntry ? entry : undefined;
  }

  private keeper(object: Value): object {
    return isCollectable(object) ? object : this;
  }

  private link(entry: WeakEntry, key: Value, value: Value): void {
    const keep = (holder: Value, held: Value): void => {
      if (!isCollectable(held) || held === holder) return;
      const keeper = this.keeper(holder);
      this.kept.set(keeper, (this.kept.get(keeper) ?? new Map()).set(entry, held));
    };
    if (this.weakness === "KEY" || this.weakness === "KEY-OR-VALUE") keep(key, value);
    if (this.weakness === "VALUE" || this.weakness === "KEY-OR-VALUE") keep(value, key);
  }

  private unlink(entry: WeakEntry): void {
    for (const holder of [entry.key.get(), entry.value.get()]) {
      if (holder !== undefined) this.kept.get(this.keeper(holder))?.delete(entry);
    }
  }

  private remove(entry: WeakEntry): void {
    this.unlink(entry);
    this.store.delete(entry);
    this.count--;
  }
}
