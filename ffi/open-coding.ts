/**
 * Direct reads and writes of numbers, for accessors whose type is constant. Each format has three
 * places: `(foreign-int32-element pointer access index)` goes through the pointer's typed array,
 * and `(foreign-int32-field pointer access offset)` through its region's view, as does
 * `foreign-int32-memory`, which takes any pointer and any offset. Whatever their tests do not pass
 * goes to the `Access`. The places of floats are inline functions in Lisp, as only AREF of a Lisp
 * vector gives a float that has no box.
 */
import {
  defineFunction,
  defineValuesFunction,
  lispSymbol,
  single,
  twoValues,
  type Value,
} from "../interpreter/api.ts";
import {
  type Access,
  checkAccess,
  elementOf,
  makeAccess,
  type Operator,
  recordOf,
} from "./access.ts";
import { checkPointer } from "./pointers.ts";
import { parseType } from "./specifiers.ts";
import { type ForeignType, type Format, FORMATS, sizeOfFormat } from "./types.ts";
import { LITTLE_ENDIAN } from "./values.ts";

/** Code for one place in memory. `part` 1 is the high half of a 64-bit integer. */
interface Place {
  readonly test: string;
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
    get: (part) => `${pointer}.region.view.get${method}(${at(4 * part)}, true)`,
    set: (part, value) => `${pointer}.region.view.set${method}(${at(4 * part)}, ${value}, true)`,
  };
};

const memoryPlace: PlaceMaker = (format, pointer, access, offset) => ({
  ...fieldPlace(format, pointer, access, offset),
  test:
    `${pointer}?.pointee !== undefined && typeof ${offset} === "number" && ${offset} >= 0 ` +
    `&& ${pointer}.offset + ${offset} + ${sizeOfFormat(format)} <= ${pointer}.region.limit`,
});

function readingCode(format: Format, { test, get }: Place): string {
  if (!isWide(format)) return `${test} ? ${get(0)} : $slow`;
  const isSmall = `($t = ${get(1)}) < 0x200000 && $t > ${format === "int64" ? "-0x200000" : "-1"}`;
  return `${test} && ${isSmall} ? $t * 0x100000000 + (${get(0)} >>> 0) : $slow`;
}

function writingCode(format: Format, { test, set }: Place): string {
  const span = 2 ** (8 * sizeOfFormat(format));
  const low = format.startsWith("int") ? -span / 2 : 0;
  const fits = `typeof $0 === "number" && $0 >= ${low} && $0 < ${low + span}`;
  const store = isWide(format)
    ? `${set(0, "$0 | 0")}, ${set(1, "Math.floor($0 / 0x100000000)")}`
    : set(0, "$0");
  return `${fits} && ${test} ? (${store}, $0) : $slow`;
}

type Family = "element" | "field" | "memory";

const FAMILIES: Record<Operator, Family> = {
  array: "element",
  pointer: "field",
  slot: "field",
  memory: "memory",
};

function definePlace(format: Format, family: Family, place: PlaceMaker): void {
  const name = `foreign-${format}-${family}`;
  const keyOf = (access: Access, position: Value): Value =>
    family === "field" ? access.slot : position;
  // The other families go by the pointer's own type, which may be another.
  const bits = 8 * sizeOfFormat(format);
  const type = `(${format.startsWith("int") ? "signed" : "unsigned"}-byte ${bits})`;
  defineFunction(
    name,
    "pointer access position",
    (pointer: Value, site: Value, position: Value) => {
      const access = checkAccess(site);
      return access.read(pointer, keyOf(access, position));
    },
    {
      inline: readingCode(format, place(format, "$0", "$1", "$2")),
      returns: family === "memory" ? type : undefined,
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

/** What the Lisp places need. Where these are not inline they give NIL, for the general path. */
function defineFloatParts(format: "float32" | "float64"): void {
  const size = sizeOfFormat(format);
  const { test } = fieldPlace(format, "$0", "$1", "$2");
  const aligned = `($t = $0.offset + $2) % ${size} === 0`;
  defineFunction(`foreign-${format}-elements`, "pointer index", () => null, {
    inline: `${elementPlace(format, "$0", "", "$1").test} ? $0.vector : null`,
  });
  defineFunction(`foreign-${format}-position`, "pointer access offset", () => null, {
    inline: `${test} && ${aligned} ? $t >> ${Math.log2(size)} : null`,
  });
  defineFunction(`foreign-${format}-index`, "pointer access offset", () => null, {
    inline: `${memoryPlace(format, "$0", "$1", "$2").test} && ${aligned} ? $t >> ${Math.log2(size)} : null`,
  });
  defineFunction(
    `foreign-${format}-window`,
    "pointer",
    (pointer: Value) => checkPointer(pointer).region.floats[format],
    { inline: `$0.region.floats.${format}` },
  );
}

for (const format of FORMATS) {
  if (format === "float32" || format === "float64") defineFloatParts(format);
  else {
    definePlace(format, "element", elementPlace);
    definePlace(format, "field", fieldPlace);
    definePlace(format, "memory", memoryPlace);
  }
}

defineFunction("foreign-access-slot", "access", (access: Value) => checkAccess(access).slot);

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
  const family = FAMILIES[operator];
  const home = type.kind === "float" ? "cleat-ffi::" : "";
  return { name: lispSymbol(`${home}foreign-${type.format}-${family}`), pointee, offset };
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
