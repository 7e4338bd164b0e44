/** The functions on hash tables, and the cursors that LOOP and the iteration macros use. */
import { BuiltInObject } from "../../objects/built-in.ts";
import { isInteger, isReal, isFloat, SingleFloat } from "../../objects/number.ts";
import { keyword } from "../../objects/package.ts";
import { LispSymbol, isSymbol, T } from "../../objects/symbol.ts";
import { isTrue, type Optional, orDefault, type Value } from "../../objects/value.ts";
import { checkIndex } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { functionName } from "../../runtime/function-info.ts";
import { toFunction } from "../../runtime/functions.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { numberHash } from "../equality/hashing.ts";
import { relationOf, type StandardTest, standardTestOf } from "../equality/tests.ts";
import { compareReals } from "../numbers/comparison.ts";
import { type CustomTest, HashTable } from "./table.ts";
import { WeakHashTable, type Weakness, WEAKNESSES } from "./weak-table.ts";

const DEFAULT_SIZE = 7;
const DEFAULT_REHASH_SIZE = new SingleFloat(1.5);
const DEFAULT_REHASH_THRESHOLD = new SingleFloat(1);

function checkTable(value: Value): HashTable {
  return value instanceof HashTable ? value : typeError(value, "hash-table");
}

/** The hash function that `sb-ext:define-hash-table-test` gave to a test. */
function definedHash(test: Optional): Value {
  const name = typeof test === "function" ? functionName(test) : test;
  return name instanceof LispSymbol ? definitionOf(name, "HASH-FUNCTION") : null;
}

function parseTest(test: Optional, given: Optional): StandardTest | CustomTest {
  const same = relationOf(test, undefined);
  const hashFunction = given ?? (standardTestOf(same) === undefined ? definedHash(test) : null);
  if (hashFunction === null) {
    const message = "A hash table's test is EQ, EQL, EQUAL or EQUALP, or has a :HASH-FUNCTION: ~s";
    return standardTestOf(same) ?? simpleError(message, test ?? null);
  }
  const hashOf = toFunction(hashFunction);
  const designator = test ?? new HashTable("EQL").testName;
  return {
    name: isSymbol(designator) ? designator : functionName(toFunction(designator)),
    same,
    hash: (key) => {
      const hash = hashOf(key);
      return isInteger(hash) ? numberHash(hash) : typeError(hash, "integer");
    },
  };
}

function checkRehashSize(size: Value): Value {
  const valid = isInteger(size) ? size >= 1 : isFloat(size) && size.value > 1;
  return valid ? size : typeError(size, "(or (integer 1) (float (1)))");
}

function checkRehashThreshold(threshold: Value): Value {
  const valid =
    isReal(threshold) && compareReals(threshold, 0) >= 0 && compareReals(threshold, 1) <= 0;
  return valid ? threshold : typeError(threshold, "(real 0 1)");
}

function parseWeakness(weakness: Value): Weakness {
  return (
    WEAKNESSES.find((name) => keyword(name) === weakness) ??
    typeError(weakness, "(member nil :key :value :key-and-value :key-or-value)")
  );
}

function makeHashTable(
  test: Optional,
  size: Optional,
  rehashSize: Optional,
  rehashThreshold: Optional,
  hashFunction: Optional,
  weakness: Optional,
): HashTable {
  const parsed = parseTest(test, hashFunction);
  const table = isTrue(weakness)
    ? new WeakHashTable(parsed, parseWeakness(weakness ?? null))
    : new HashTable(parsed);
  if (size !== undefined || rehashSize !== undefined || rehashThreshold !== undefined) {
    table.options = {
      size: checkIndex(orDefault(size, DEFAULT_SIZE)),
      rehashSize: checkRehashSize(orDefault(rehashSize, DEFAULT_REHASH_SIZE)),
      rehashThreshold: checkRehashThreshold(orDefault(rehashThreshold, DEFAULT_REHASH_THRESHOLD)),
    };
  }
  return table;
}

defineFunction(
  "make-hash-table",
  "&key test size rehash-size rehash-threshold hash-function weakness synchronized",
  makeHashTable,
);

definePredicate("hash-table-p", "object", (object: Value) => object instanceof HashTable);

function entryCount(table: Value): number {
  if (table instanceof WeakHashTable) table.tidy();
  return checkTable(table).count;
}

defineFunction(
  "ext:hash-table-weakness",
  "hash-table",
  (object: Value) => {
    const table = checkTable(object);
    return table instanceof WeakHashTable ? keyword(table.weakness) : null;
  },
  { documentation: "The :WEAKNESS with which HASH-TABLE was made." },
);

defineFunction("hash-table-count", "hash-table", entryCount, {
  returns: "(integer 0 33554432)",
});

defineFunction("hash-table-test", "hash-table", (table: Value) => checkTable(table).testName);

defineFunction("hash-table-size", "hash-table", (table: Value) => {
  const { capacity, options } = checkTable(table);
  return Math.max(capacity, options?.size ?? 0, DEFAULT_SIZE);
});

defineFunction(
  "hash-table-rehash-size",
  "hash-table",
  (table: Value) => checkTable(table).options?.rehashSize ?? DEFAULT_REHASH_SIZE,
);

defineFunction(
  "hash-table-rehash-threshold",
  "hash-table",
  (table: Value) => checkTable(table).options?.rehashThreshold ?? DEFAULT_REHASH_THRESHOLD,
);

defineValuesFunction(
  "gethash",
  "key hash-table &optional default",
  (key: Value, table: Value, fallback: Optional) => {
    const value = checkTable(table).get(key);
    return value === undefined ? twoValues(fallback ?? null, null) : twoValues(value, T);
  },
);

defineFunction(
  "(setf gethash)",
  "value key hash-table &optional default",
  (value: Value, key: Value, table: Value) => {
    checkTable(table).set(key, value);
    return value;
  },
);

definePredicate("remhash", "key hash-table", (key: Value, table: Value) =>
  checkTable(table).delete(key),
);

defineFunction("clrhash", "hash-table", (table: Value) => {
  checkTable(table).clear();
  return table;
});

defineFunction("maphash", "function hash-table", (designator: Value, object: Value) => {
  const visit = toFunction(designator);
  const table = checkTable(object);
  for (let at = table.nextEntry(0); at >= 0; at = table.nextEntry(at + 2)) {
    visit(table.keyAt(at), table.valueAt(at));
  }
  return null;
});

/** A place in a traversal. It keeps the entry that it stands on, which may since be removed. */
class HashTableCursor extends BuiltInObject {
  readonly table: HashTable;
  next = 0;
  key: Value = null;
  value: Value = null;

  constructor(table: HashTable) {
    super();
    this.table = table;
  }

  get className(): string {
    return "HASH-TABLE-CURSOR";
  }
}

function checkCursor(value: Value): HashTableCursor {
  return value instanceof HashTableCursor ? value : simpleError("~s is not a cursor.", value);
}

defineFunction(
  "hash-table-cursor",
  "hash-table",
  (table: Value) => new HashTableCursor(checkTable(table)),
);

definePredicate("hash-table-next", "cursor", (object: Value) => {
  const cursor = checkCursor(object);
  const position = cursor.table.nextEntry(cursor.next);
  if (position < 0) return false;
  cursor.key = cursor.table.keyAt(position);
  cursor.value = cursor.table.valueAt(position);
  cursor.next = position + 2;
  return true;
});

defineFunction("hash-table-cursor-key", "cursor", (cursor: Value) => checkCursor(cursor).key);
defineFunction("hash-table-cursor-value", "cursor", (cursor: Value) => checkCursor(cursor).value);
