/** Parsing foreign type specifiers, and defining names for types. */
import {
  checkIndex,
  checkSymbol,
  Cons,
  defineFunction,
  definePredicate,
  definitionOf,
  isKeyword,
  lisp,
  LispSymbol,
  lispSymbol,
  listToArray,
  properLength,
  setDefinition,
  simpleError,
  symbolValue,
  T,
  type Value,
} from "../interpreter/api.ts";
import {
  arrayOf,
  FLOAT,
  type ForeignType,
  isForeignType,
  pointerTo,
  PRIMITIVE_TYPES,
  RecordType,
  sizeOf,
  VOID,
} from "./types.ts";

const STAR = lispSymbol("*");
const QUOTE = lispSymbol("quote");
const DEEPEST_SPECIFIER = 200;

function definedType(name: LispSymbol, namespace: string): ForeignType | undefined {
  const type = definitionOf(name, namespace);
  return isForeignType(type) ? type : undefined;
}

/** As in C, `(:struct name)` may come before the definition, and has a namespace of its own. */
function recordNamed(name: LispSymbol): RecordType {
  const known = definedType(name, "FOREIGN-RECORD") ?? definedType(name, "FOREIGN-TYPE");
  if (known?.kind === "record") return known;
  const record = new RecordType(name);
  setDefinition(name, "FOREIGN-RECORD", record);
  return record;
}

function namedType(name: LispSymbol, self: RecordType | undefined): ForeignType | undefined {
  if (name === self?.name) return self;
  const keyword = isKeyword(name);
  if (keyword && name.name === "POINTER-SELF") return self && pointerTo(self);
  return (
    (keyword ? PRIMITIVE_TYPES.get(name.name) : undefined) ??
    definedType(name, "FOREIGN-TYPE") ??
    definedType(name, "FOREIGN-LISP-TYPE")
  );
}

/** An integer, a constant that names one, or `*` or NIL for no length. */
function arrayLength(length: Value): number | undefined {
  if (length === null || length === STAR) return undefined;
  const isConstant = length instanceof LispSymbol && length.kind === "constant";
  return checkIndex(isConstant ? symbolValue(length) : length);
}

/** `self` is the structure whose fields are being parsed. */
export function findType(specifier: Value, self?: RecordType, depth = 0): ForeignType | undefined {
  if (specifier instanceof LispSymbol) return namedType(specifier, self);
  if (isForeignType(specifier)) return specifier;
  if (!(specifier instanceof Cons) || depth > DEEPEST_SPECIFIER) return undefined;
  if ((properLength(specifier) ?? 0) < 2) return undefined;
  const [head, inner, ...others] = listToArray(specifier);
  const operator = isKeyword(head) ? head.name : undefined;
  if (operator === "ARRAY") {
    const element = findType(inner, self, depth + 1);
    const lengths = others.length === 0 ? [undefined] : others.map(arrayLength);
    return element && lengths.reduceRight(arrayOf, element);
  }
  if (others.length > 0) return undefined;
  if (head === QUOTE) return findType(inner, self, depth + 1);
  if (head === STAR) {
    const target = inner === T ? VOID : findType(inner, self, depth + 1);
    return target && pointerTo(target);
  }
  if (!(inner instanceof LispSymbol)) return undefined;
  if (operator !== "STRUCT" && operator !== "UNION" && operator !== "STRUCT-POINTER") {
    return undefined;
  }
  const record = inner === self?.name ? self : recordNamed(inner);
  return operator === "STRUCT-POINTER" ? pointerTo(record) : record;
}

export function parseType(specifier: Value, self?: RecordType): ForeignType {
  return findType(specifier, self) ?? simpleError("~s is not a known foreign type.", specifier);
}

function parseMembers(fields: Value, self: RecordType): Map<Value, ForeignType> {
  const members = new Map<Value, ForeignType>();
  for (const field of listToArray(fields)) {
    if (properLength(field) !== 2) {
      simpleError("The field ~s of ~s is not a list of a name and a type.", field, self.name);
    }
    const [name, type] = listToArray(field);
    checkSymbol(name);
    if (members.has(name)) simpleError("~s has two fields named ~s.", self.name, name);
    members.set(name, parseType(type, self));
  }
  return members;
}

function hasMembers(record: RecordType, members: Map<Value, ForeignType>): boolean {
  const fields = [...record.fields];
  return (
    fields.length === members.size &&
    [...members].every(([name, type], at) => fields[at][0] === name && fields[at][1].type === type)
  );
}

// A changed definition makes a new type, so memory that exists keeps the layout that it was given.
defineFunction(
  "define-foreign-record",
  "name union-p fields",
  (name: Value, unionP: Value, fields: Value) => {
    const symbol = checkSymbol(name);
    const isUnion = unionP !== null;
    let record = recordNamed(symbol);
    const unchanged =
      record.name === symbol &&
      (record.size === undefined ||
        (record.isUnion === isUnion && hasMembers(record, parseMembers(fields, record))));
    if (!unchanged) record = new RecordType(symbol);
    if (record.size === undefined) record.complete(isUnion, parseMembers(fields, record));
    setDefinition(symbol, "FOREIGN-RECORD", record);
    setDefinition(symbol, "FOREIGN-TYPE", record);
    return name;
  },
);

defineFunction("define-foreign-type", "name type", (name: Value, specifier: Value) => {
  const symbol = checkSymbol(name);
  if (isKeyword(symbol) && PRIMITIVE_TYPES.has(symbol.name)) {
    simpleError("~s is a primitive foreign type, and cannot be defined again.", name);
  }
  setDefinition(symbol, "FOREIGN-TYPE", parseType(specifier));
  return name;
});

defineFunction("parse-foreign-type", "type", (specifier: Value) => parseType(specifier));
definePredicate("foreign-type-p", "type", (specifier: Value) => findType(specifier) !== undefined);
defineFunction(
  "foreign-type-alignment",
  "type",
  (specifier: Value) => parseType(specifier).alignment,
);
defineFunction("foreign-type-size", "type", (specifier: Value) => sizeOf(parseType(specifier)));

// The Lisp type of the values of a foreign type.
defineFunction("foreign-lisp-type", "type", (specifier: Value) => {
  const type = parseType(specifier);
  switch (type.kind) {
    case "integer": {
      const integers = lisp`(integer ${type.low} ${type.high})`;
      return type.holdsCharacters ? lisp`(or character ${integers})` : integers;
    }
    case "float":
      return lispSymbol(type === FLOAT ? "single-float" : "double-float");
    case "cstring":
      return lisp`(or null string)`;
    case "void":
    case "boolean":
    case "object":
      return T;
    default:
      return lispSymbol("foreign-pointer");
  }
});
