/** Stable merge sorts: one that calls a predicate, and one for doubles, which calls nothing. */
import { elementKinds } from "../../objects/array.ts";
import { typedAllocator } from "../../objects/storage.ts";
import type { Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";

/** Anything but NIL says that the left item must come first. */
export type Precedes<Item> = (left: Item, right: Item) => Value | true;

/** Runs up to this length are sorted by insertion. */
const SHORT_RUN = 4;

/** Sorts a range into `target`, using the same range of `source`, which starts as its copy. */
function sortRange<Item>(
  source: Item[],
  target: Item[],
  start: number,
  end: number,
  precedes: Precedes<Item>,
): void {
  if (end - start <= SHORT_RUN) {
    for (let next = start + 1; next < end; next++) {
      const item = target[next];
      let at = next;
      for (; at > start && precedes(item, target[at - 1]) !== null; at--) {
        target[at] = target[at - 1];
      }
      target[at] = item;
    }
    return;
  }
  const middle = (start + end) >>> 1;
  sortRange(target, source, start, middle, precedes);
  sortRange(target, source, middle, end, precedes);
  pollInterrupts();
  let left = start;
  let right = middle;
  let to = start;
  if (precedes(source[middle], source[middle - 1]) !== null) {
    while (left < middle && right < end) {
      const takeLeft = precedes(source[right], source[left]) === null;
      target[to++] = takeLeft ? source[left++] : source[right++];
    }
  }
  while (left < middle) target[to++] = source[left++];
  while (right < end) target[to++] = source[right++];
}

/** Sorts the array in place, and returns it. */
export function mergeSort<Item>(items: Item[], precedes: Precedes<Item>): Item[] {
  sortRange(items.slice(), items, 0, items.length, precedes);
  return items;
}

export const allocateDoubles = typedAllocator(Float64Array) as (size: number) => Float64Array;

/** The indexes of the keys in ascending order. It uses the array as working space. */
export function numericOrder(unsorted: Float64Array): Uint32Array {
  const { length } = unsorted;
  let keys = unsorted;
  let spareKeys = allocateDoubles(length);
  let order = elementKinds.u32.allocate(length) as Uint32Array;
  let spareOrder = elementKinds.u32.allocate(length) as Uint32Array;
  for (let index = 0; index < length; index++) order[index] = index;
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      mergeDoubles(
        keys,
        order,
        spareKeys,
        spareOrder,
        start,
        middle,
        Math.min(middle + width, length),
      );
    }
    [keys, spareKeys, order, spareOrder] = [spareKeys, keys, spareOrder, order];
    pollInterrupts();
  }
  return order;
}

function mergeDoubles(
  keys: Float64Array,
  order: Uint32Array,
  mergedKeys: Float64Array,
  mergedOrder: Uint32Array,
  start: number,
  middle: number,
  end: number,
): void {
  let left = start;
  let right = middle;
  let to = start;
  // Arithmetic in place of a branch, which the processor could not predict.
  for (; left < middle && right < end; to++) {
    const takeRight = +(keys[right] < keys[left]);
    const from = left + ((right - left) & -takeRight);
    mergedKeys[to] = keys[from];
    mergedOrder[to] = order[from];
    right += takeRight;
    left += 1 - takeRight;
  }
  for (let from = left < middle ? left : right; to < end; to++, from++) {
    mergedKeys[to] = keys[from];
    mergedOrder[to] = order[from];
  }
}
