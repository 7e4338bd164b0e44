/** REMOVE-DUPLICATES and DELETE-DUPLICATES. Under a standard test they take linear time. */
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { keyOf, type Relation, relationOf, standardTestOf } from "../equality/tests.ts";
import { HashTable } from "../hash-tables/table.ts";
import { bounds, sequenceElements } from "./bounds.ts";
import { closeGap, sequenceLike, shortenTo } from "./removing.ts";

const WORTH_HASHING = 24;

/** Says, for each index in turn, whether its key matches an earlier or else a later one. */
function duplicateTest(
  keys: readonly Value[],
  relation: Relation,
  keepFirst: boolean,
): (index: number) => boolean {
  const test = standardTestOf(relation);
  if (test !== undefined && keys.length >= WORTH_HASHING) {
    const seen = new HashTable(test);
    if (keepFirst) return (index) => !seen.add(keys[index]);
    const repeated = new Uint8Array(keys.length);
    for (let index = keys.length - 1; index >= 0; index--) {
      if (!seen.add(keys[index])) repeated[index] = 1;
    }
    return (index) => repeated[index] === 1;
  }
  const kept: Value[] = [];
  return (index) => {
    pollInterrupts();
    const key = keys[index];
    if (keepFirst) {
      if (kept.some((earlier) => relation(earlier, key))) return true;
      kept.push(key);
      return false;
    }
    for (let later = index + 1; later < keys.length; later++) {
      if (relation(key, keys[later])) return true;
    }
    return false;
  };
}

function defineDuplicateRemover(name: string, finish: typeof sequenceLike): void {
  const implementation = (
    sequence: Value,
    fromEnd: Optional,
    start: Optional,
    end: Optional,
    key: Optional,
    test: Optional,
    testNot: Optional,
  ): Value => {
    const [relation, keyFunction] = [relationOf(test, testNot), keyOf(key)];
    const elements = sequenceElements(sequence);
    const [first, last] = bounds(start, end, elements.length);
    const part = elements.slice(first, last);
    const keys = keyFunction === undefined ? part : part.map((element) => keyFunction(element));
    const isDuplicate = duplicateTest(keys, relation, isTrue(fromEnd));
    let to = first;
    for (let index = 0; index < part.length; index++) {
      if (!isDuplicate(index)) elements[to++] = part[index];
    }
    return finish(sequence, closeGap(elements, to, last));
  };
  defineFunction(name, "sequence &key from-end start end key test test-not", implementation);
}

defineDuplicateRemover("remove-duplicates", sequenceLike);
defineDuplicateRemover("delete-duplicates", shortenTo);
