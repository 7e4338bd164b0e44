/**
 * Direct reads and writes of numbers, for accessors whose type is constant. Each format has two
 * places: `(foreign-int32-element pointer access index)` goes through the pointer's typed array,
 * and `(foreign-int32-field pointer access offset)` through its region's view. Whatever their
 * tests do not pass goes to the `Access`.
 */
import {
  defineFunction,
  DoubleFloat,
  defineValuesFunction,
  lispSymbol,
  simpleError,
  single,
  SingleFloat,
  twoValues,
  type Value,
} from "../interpreter/api.ts";
import { type Access, checkAccess, elementOf, makeAccess, recordOf } from "./access.ts";
import { checkPointer } from "./pointers.ts";
import { parseType } from "./specifiers.ts";
import { type ForeignType, type Format, FORMATS, sizeOfFormat } from "./types.ts";
import { LITTLE_ENDIAN } from "./values.ts";

/** Code for one place in memory. `part` 1 is the high half of a 64-bit integer. */
interface Place {
  readonly test: string;
  /** What the `Access` takes as its key. */
  readonly key: string;
  get(part: number): string;
  set(part: number, value: string): string;
}

type PlaceMaker = (format: Format, pointer: string, access: string, position: string) => Place;

const isWide = (format: Format): boolean => format.endsWith("int64");

const elementPlace: PlaceMaker = (format, pointer, _, index) => {
  const at = (part: number): string => (isWide(format) ? `2 * ${index} + ${part}` : index);
  return {
    test:
      `${pointer}?.elementFormat === ${FORMATS.indexOf(format)} && typeof ${index} === "number" ` +
      `&& ${index} >= 0 && ${at(1)} < ${pointer}.elements.length`,
    key: index,
    get: (part) => `${pointer}.elements[${at(part)}]`,
    set: (part, value) => `${pointer}.elements[${at(part)}] = ${value}`,
  };
};

const fieldPlace: PlaceMaker = (format, pointer, access, offset) => {
  const method = isWide(format) ? "Int32" : format[0].toUpperCase() + format.slice(1);
  const at = (bytes: number): string => `${pointer}.offset + ${offset} + ${bytes}`;
  return {
    test:
      `${pointer}?.pointee === ${access}.expected ` +
      `&& ${at(sizeOfFormat(format))} <= ${pointer}.region.limit`,
    key: `${access}.slot`,
    get: (part) => `${pointer}.region.view.get${method}(${at(4 * part)}, true)`,
    set: (part, value) => `${pointer}.region.view.set${method}(${at(4 * part)}, ${value}, true)`,
  };
};

const BOXES: Partial<Record<Format, typeof SingleFloat | typeof DoubleFloat>> = {
  float32: SingleFloat,
  float64: DoubleFloat,
};

const boxName = (format: Format): string => (format === "float32" ? "SingleFloat" : "DoubleFloat");

function readingCode(format: Format, { test, get }: Place): string {
  // One box around both branches, so that V8 can do without it.
  if (format in BOXES) return `new ${boxName(format)}(${test} ? ${get(0)} : $slow.value)`;
  if (!isWide(format)) return `${test} ? ${get(0)} : $slow`;
  const isSmall = `($t = ${get(1)}) < 0x200000 && $t > ${format === "int64" ? "-0x200000" : "-1"}`;
  return `${test} && ${isSmall} ? $t * 0x100000000 + (${get(0)} >>> 0) : $slow`;
}

function writingCode(format: Format, { test, key, set }: Place): string {
  if (format in BOXES) {
    // The general path gets a box of its own, so that the caller's never escapes.
    const general = `$2.write(new ${boxName(format)}($0.value), $1, ${key})`;
    const store = `${test} ? ${set(0, "$0.value")} : ${general}`;
    return `$0 instanceof ${boxName(format)} ? (${store}, $0) : $slow`;
  }
  const span = 2 ** (8 * sizeOfFormat(format));
  const low = format.startsWith("int") ? -span / 2 : 0;
  const fits = `typeof $0 === "number" && $0 >= ${low} && $0 < ${low + span}`;
  const store = isWide(format)
    ? `${set(0, "$0 | 0")}, ${set(1, "Math.floor($0 / 0x100000000)")}`
    : set(0, "$0");
  return `${fits} && ${test} ? (${store}, $0) : $slow`;
}

function definePlace(format: Format, family: "element" | "field", place: PlaceMaker): void {
  const name = `foreign-${format}-${family}`;
  const keyOf = (access: Access, position: Value): Value =>
    family === "element" ? position : access.slot;
  const Box = BOXES[format];
  defineFunction(
    name,
    "pointer access position",
    (pointer: Value, site: Value, position: Value) => {
      const access = checkAccess(site);
      const value = access.read(pointer, keyOf(access, position));
      if (Box === undefined || value instanceof Box) return value;
      const message = "~s does not hold a ~:[:DOUBLE~;:FLOAT~] there. Use WITH-CAST-POINTER.";
      return simpleError(message, checkPointer(pointer), Box === SingleFloat ? 1 : null);
    },
    {
      inline: readingCode(format, place(format, "$0", "$1", "$2")),
      returns: Box && (Box === SingleFloat ? "single-float" : "double-float"),
    },
  );
  defineFunction(
    `(setf ${name})`,
    "value pointer access position",
    (value: Value, pointer: Value, site: Value, position: Value) => {
      const access = checkAccess(site);
      return access.write(value, pointer, keyOf(access, position));
    },
    { inline: writingCode(format, place(format, "$1", "$2", "$3")) },
  );
}

for (const format of FORMATS) {
  definePlace(format, "element", elementPlace);
  definePlace(format, "field", fieldPlace);
}

interface DirectPlace {
  readonly name: Value;
  readonly pointee: ForeignType;
  readonly offset: number;
}

function directPlace(access: Access, written: ForeignType, slot: Value): DirectPlace | undefined {
  const { operator, dialect } = access;
  const pointee =
    operator === "slot" ? recordOf(written) : operator === "array" ? elementOf(written) : written;
  const field = operator === "slot" && pointee.kind === "record" ? pointee.fields.get(slot) : null;
  if (!LITTLE_ENDIAN || (operator === "slot" && !field)) return undefined;
  const { type, offset } = field ?? { type: pointee, offset: 0 };
  if (type.kind !== "integer" && type.kind !== "float") return undefined;
  if (type.kind === "integer" && type.holdsCharacters && dialect === "ecl") return undefined;
  const family = operator === "array" ? "element" : "field";
  return { name: lispSymbol(`foreign-${type.format}-${family}`), pointee, offset };
}

// For the macros: the name of the direct place and its offset, or NIL if there is none.
defineValuesFunction(
  "find-direct-foreign-place",
  "operator dialect type slot",
  (operator: Value, dialect: Value, type: Value, slot: Value) => {
    const place = directPlace(makeAccess(operator, dialect, type), parseType(type), slot);
    return place === undefined ? single(null) : twoValues(place.name, place.offset);
  },
);

// A compiled file may load under another layout than it was compiled for. It then reads slowly.
defineFunction(
  "make-direct-foreign-access",
  "operator dialect type slot name offset",
  (operator: Value, dialect: Value, type: Value, slot: Value, name: Value, offset: Value) => {
    const access = makeAccess(operator, dialect, type);
    const place = directPlace(access, parseType(type), slot);
    access.slot = slot;
    if (place?.name === name && place.offset === offset) access.expected = place.pointee;
    return access;
  },
);
