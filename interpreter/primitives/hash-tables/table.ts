/**
 * The hash table. Entries lie in one array in the order of their addition, and a new entry reuses
 * the place of the last one removed. Nothing ever moves, so a traversal survives any change.
 *
 * A key with a hash of its own is found through chained buckets. A key that is compared by identity
 * alone is found through a JavaScript `Map`, as only V8 can hash an object's address. A large `Map`
 * is slow to grow, so beyond some size such keys are given a hash where they can be.
 */
import { elementKinds, isString, isVectorOf } from "../../objects/array.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { eql, isBoxedNumber } from "../../objects/eql.ts";
import { Instance } from "../../objects/instance.ts";
import { type LispNumber } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { typedAllocator } from "../../objects/storage.ts";
import { LispString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkRoom, outOfRoom } from "../../runtime/room.ts";
import { equal, equalp, isComparedByParts } from "../equality/equal.ts";
import {
  equalHash,
  equalpHash,
  fixnumHash,
  instanceHash,
  numberHash,
  stringHash,
  symbolHash,
} from "../equality/hashing.ts";
import type { Relation, StandardTest } from "../equality/tests.ts";
import { giveStamp, stampOf } from "./stamps.ts";

/** A test that the user supplies, with a hash function that agrees with it. */
export interface CustomTest {
  readonly name: Value;
  readonly same: Relation;
  hash(key: Value): number;
}

const EQL_KIND = 0;
const EQUAL_KIND = 1;
const EQUALP_KIND = 2;
const CUSTOM_KIND = 3;
const KINDS = { EQ: EQL_KIND, EQL: EQL_KIND, EQUAL: EQUAL_KIND, EQUALP: EQUALP_KIND };

/** Stands in place of a hash for a key in `byIdentity`. Real hashes are never negative. */
export const BY_IDENTITY = -1;
const HASH_MASK = 0x3fffffff;
const MOST_UNSTAMPED = 2048;
/** What V8 allows in one `Map`. */
const IDENTITY_KEY_LIMIT = 2 ** 24 - 1;
const ENTRY_LIMIT = 2 ** 25;
const BYTES_PER_ENTRY = 64;
/** V8 keeps typed arrays of up to 64 bytes in its own heap, where they are cheap to make. */
const FIRST_CAPACITY = 8;
const allocateIntegers = typedAllocator(Int32Array);
const NO_BUCKETS: Int32Array = new Int32Array(1);

export class HashTable extends BuiltInObject {
  readonly test: StandardTest | CustomTest;
  count = 0;
  /** Key and value in turn. The key of a removed entry is `undefined`. */
  private entries: (Value | undefined)[] = [];
  /** What MAKE-HASH-TABLE was given. These have no effect on the table. */
  options: { size: number; rehashSize: Value; rehashThreshold: Value } | undefined = undefined;
  private readonly kind: number;
  /** Both hold an entry's position plus 2, so that 0 ends a chain. */
  private buckets = NO_BUCKETS;
  /** Parallel to `entries`: the entry's hash, then the next entry of its chain or the free list. */
  private links = NO_BUCKETS;
  private firstFree = 0;
  /** The position that `get` last found, or -1. A store to the same key often comes next. */
  private recent = -1;
  private byIdentity: Map<Value, number> | undefined = undefined;
  /** Whether some key is in a bucket under its stamp. */
  private hasStamps = false;

  constructor(test: StandardTest | CustomTest) {
    super();
    this.test = test;
    this.kind = typeof test === "string" ? KINDS[test] : CUSTOM_KIND;
  }

  get className(): string {
    return "HASH-TABLE";
  }

  get testName(): Value {
    return typeof this.test === "string" ? lispSymbol(this.test) : this.test.name;
  }

  /** How many entries fit before the table next grows. */
  get capacity(): number {
    return this.links.length >> 1;
  }

  override describe(): string {
    const name = this.testName;
    return `:TEST ${name instanceof LispSymbol ? name.name : "custom"} :COUNT ${this.count}`;
  }

  get(key: Value): Value | undefined {
    const position = (this.recent = this.locate(key, this.hashOf(key)));
    return position < 0 ? undefined : this.entries[position + 1];
  }

  has(key: Value): boolean {
    return this.locate(key, this.hashOf(key)) >= 0;
  }

  set(key: Value, value: Value): void {
    const { recent } = this;
    if (recent >= 0) {
      this.recent = -1;
      const other = this.entries[recent];
      if (
        other === key ||
        (other !== undefined && this.kind !== EQL_KIND && this.same(key, other))
      ) {
        this.entries[recent + 1] = value;
        return;
      }
    }
    const hash = this.hashOf(key);
    const position = this.locate(key, hash);
    if (position >= 0) this.entries[position + 1] = value;
    else this.insert(key, hash, value);
  }

  /** For use as a set: adds the key unless it is there, and says whether it was new. */
  add(key: Value): boolean {
    const hash = this.hashOf(key);
    if (this.locate(key, hash) >= 0) return false;
    this.insert(key, hash, null);
    return true;
  }

  delete(key: Value): boolean {
    const position = this.locate(key, this.hashOf(key));
    if (position < 0) return false;
    const { buckets, links } = this;
    const hash = links[position];
    if (hash === BY_IDENTITY) this.byIdentity?.delete(key);
    else {
      const bucket = hash & (buckets.length - 1);
      let link = buckets[bucket];
      if (link === position + 2) buckets[bucket] = links[position + 1];
      else {
        while (links[link - 1] !== position + 2) link = links[link - 1];
        links[link - 1] = links[position + 1];
      }
    }
    this.entries[position] = this.entries[position + 1] = undefined;
    links[position + 1] = this.firstFree;
    this.firstFree = position + 2;
    this.count--;
    return true;
  }

  /** Takes time in proportion to what the table held, however large it once was. */
  clear(): void {
    if (this.entries.length === 0) return;
    if (this.entries.length * 8 < this.links.length) this.buckets = this.links = NO_BUCKETS;
    else this.buckets.fill(0);
    this.entries = [];
    this.byIdentity = undefined;
    this.hasStamps = false;
    this.count = this.firstFree = 0;
  }

  /** The position in `entries` of the first entry at or after `from`, or -1. */
  nextEntry(from: number): number {
    const entries = this.entries;
    for (let position = from; position < entries.length; position += 2) {
      if (entries[position] !== undefined) return position;
    }
    return -1;
  }

  /** These two are called in turn, straight after `nextEntry`. */
  keyAt(position: number): Value {
    return this.entries[position] ?? null;
  }

  valueAt(position: number): Value {
    return this.entries[position + 1] ?? null;
  }

  *[Symbol.iterator](): Generator<[key: Value, value: Value]> {
    for (let at = this.nextEntry(0); at >= 0; at = this.nextEntry(at + 2)) {
      yield [this.keyAt(at), this.valueAt(at)];
    }
  }

  protected hashOf(key: Value): number {
    if (this.kind !== CUSTOM_KIND) {
      if (typeof key === "number") return fixnumHash(key) & HASH_MASK;
      if (key instanceof LispSymbol) return symbolHash(key) & HASH_MASK;
      if (key instanceof Instance) return instanceHash(key) & HASH_MASK;
    }
    return this.hashOfOther(key);
  }

  private hashOfOther(key: Value): number {
    if (typeof this.test === "object") return this.test.hash(key) & HASH_MASK;
    if (this.kind === EQUALP_KIND) return equalpHash(key) & HASH_MASK;
    if (this.kind === EQUAL_KIND) {
      if (key instanceof LispString) return stringHash(key) & HASH_MASK;
      if (key instanceof Cons || hasContents(key)) return equalHash(key) & HASH_MASK;
    }
    if (key instanceof Character) return key.code;
    return isBoxed(key) ? numberHash(key) & HASH_MASK : BY_IDENTITY;
  }

  private locate(key: Value, hash: number): number {
    return hash === BY_IDENTITY ? this.locateObject(key) : this.search(key, hash);
  }

  private locateObject(key: Value): number {
    const stamp = this.hasStamps ? stampOf(key) : undefined;
    const position = stamp === undefined ? -1 : this.search(key, stamp);
    return position >= 0 ? position : (this.byIdentity?.get(key) ?? -1);
  }

  private search(key: Value, hash: number): number {
    const { buckets, links, entries } = this;
    for (let link = buckets[hash & (buckets.length - 1)]; link !== 0; link = links[link - 1]) {
      if (links[link - 2] !== hash) continue;
      const other = entries[link - 2];
      if (other === key || (other !== undefined && this.same(key, other))) return link - 2;
    }
    return -1;
  }

  /** An EQ table compares numbers as EQL does, since the compiler may copy a float at any time. */
  protected same(key: Value, other: Value): boolean {
    if (this.kind === EQUAL_KIND) return equal(key, other);
    if (typeof this.test !== "string") return this.test.same(key, other);
    return this.kind === EQL_KIND ? eql(key, other) : equalp(key, other);
  }

  private hashOfNewObject(key: Value): number {
    const mapped = this.byIdentity?.size ?? 0;
    const stamp = mapped < MOST_UNSTAMPED ? undefined : giveStamp(key);
    if (stamp !== undefined) this.hasStamps = true;
    else if (mapped === IDENTITY_KEY_LIMIT) this.overflow();
    return stamp ?? BY_IDENTITY;
  }

  private insert(key: Value, ownHash: number, value: Value): void {
    const hash = ownHash === BY_IDENTITY ? this.hashOfNewObject(key) : ownHash;
    let position = this.firstFree - 2;
    if (position >= 0) {
      this.firstFree = this.links[position + 1];
      this.entries[position] = key;
      this.entries[position + 1] = value;
    } else {
      position = this.entries.length;
      if (position + 1 >= this.links.length) this.grow();
      this.entries.push(key, value);
    }
    const { buckets, links } = this;
    links[position] = hash;
    if (hash === BY_IDENTITY) (this.byIdentity ??= new Map()).set(key, position);
    else {
      const bucket = hash & (buckets.length - 1);
      links[position + 1] = buckets[bucket];
      buckets[bucket] = position + 2;
    }
    this.count++;
  }

  private overflow(): never {
    return outOfRoom(`a hash table of more than ${this.count} entries`);
  }

  /** Only a table with no free places grows, so every entry is live. */
  private grow(): void {
    const used = this.entries.length;
    const capacity = Math.max(FIRST_CAPACITY, used < 4096 ? used * 2 : used);
    if (capacity > ENTRY_LIMIT) this.overflow();
    checkRoom((capacity - this.count) * BYTES_PER_ENTRY, "a larger hash table");
    const buckets = allocateIntegers(capacity * 2) as Int32Array;
    const links = allocateIntegers(capacity * 2) as Int32Array;
    const mask = buckets.length - 1;
    for (let position = 0; position < used; position += 2) {
      const hash = (links[position] = this.links[position]);
      if (hash === BY_IDENTITY) continue;
      links[position + 1] = buckets[hash & mask];
      buckets[hash & mask] = position + 2;
    }
    this.buckets = buckets;
    this.links = links;
  }
}

function isBoxed(key: Value): key is LispNumber {
  return typeof key === "bigint" || isBoxedNumber(key);
}

/** Whether EQUAL looks inside this atom. */
function hasContents(key: Value): boolean {
  return isString(key) || isVectorOf(key, elementKinds.bit) || isComparedByParts(key);
}
