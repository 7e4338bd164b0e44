/** The primitives that work on the text of statements and values. */
import { isUtf8 } from "node:buffer";
import {
  arrayToList,
  checkString,
  checkSymbol,
  Cons,
  decodeOctets,
  defineFunction,
  definePredicate,
  elementKinds,
  encodeText,
  encodingNamed,
  isFloat,
  isString,
  keyword,
  listToArray,
  makeString,
  printToText,
  typedVector,
  typeError,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";
import { Fault, type TextCoding } from "./drivers/driver.ts";
import { type Dialect, leadingWords, splitAtPlaceholders } from "./drivers/lexer.ts";
import { mayBind } from "./drivers/sqlite-binding.ts";
import { checkOctets, floatText, floatValue } from "./rows.ts";

/** The lexical rules of a database type. Any but the two servers has SQLite's. */
export function dialectOf(type: Value): Dialect {
  const name = checkSymbol(type).name.toLowerCase();
  return name === "postgresql" || name === "mysql" ? name : "sqlite3";
}

/** For the keyword of an encoding. UTF-8 needs none. */
export function codingOf(format: Value): TextCoding | undefined {
  const encoding = encodingNamed(format);
  if (encoding === UTF_8) return undefined;
  if (encoding === undefined || encodeText("a'", encoding).toString() !== "a'") {
    throw new Fault(
      "connect",
      `${printToText(format, true)} is not an encoding for SQLite's text.`,
    );
  }
  const encode = (text: string): Buffer | undefined => {
    const octets = encodeText(text, encoding);
    return typeof octets === "number" ? undefined : Buffer.from(octets);
  };
  return { name: encoding.name, encode, decode: (octets) => decodeOctets(octets, encoding) };
}

defineFunction(
  "sql-split-at-placeholders",
  "text type backslashes-p",
  (text: Value, type: Value, backslashes: Value) => {
    const parts = splitAtPlaceholders(checkString(text), dialectOf(type), backslashes !== null);
    return arrayToList(parts.map((part) => (typeof part === "string" ? makeString(part) : part)));
  },
);

defineFunction("sql-leading-words", "text type", (text: Value, type: Value) =>
  arrayToList(leadingWords(checkString(text), dialectOf(type)).map((word) => keyword(word))),
);

definePredicate("sql-may-bind-p", "parts", (parts: Value) =>
  mayBind(listToArray(parts).filter(isString).map(checkString)),
);

// These two may err towards yes, which costs only a question to the database.
definePredicate("sql-may-commit-p", "text", (text: Value) =>
  /\b(call|execute)\b|(^|;)\s*(create|alter|drop|rename|truncate)\b/i.test(checkString(text)),
);

definePredicate("sql-may-begin-p", "text", (text: Value) =>
  /(^|[;\n/])\s*(begin|start\s+transaction|savepoint)\b/i.test(checkString(text)),
);

definePredicate("sql-select-text-p", "text", (text: Value) =>
  /^[\s(]*select\b[^;]*(;\s*)?$/i.test(checkString(text)),
);

// As Lisp prints it, with E for every exponent marker, whatever the printer's variables say.
defineFunction("sql-float-text", "float", (float: Value) =>
  isFloat(float) ? makeString(floatText(floatValue(float), -3, 7, "")) : typeError(float, "float"),
);

const USUAL_TIME =
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])([ T]([01]\d|2[0-3]):[0-5]\d:[0-5]\d)?$/;

// (year month day . second-of-day), or NIL for any other form.
defineFunction("sql-usual-time-parts", "string", (string: Value) => {
  const text = checkString(string);
  if (!USUAL_TIME.test(text)) return null;
  const two = (at: number): number =>
    (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
  const second = text.length > 10 ? two(11) * 3600 + two(14) * 60 + two(17) : 0;
  return new Cons(two(0) * 100 + two(2), new Cons(two(5), new Cons(two(8), second)));
});

defineFunction(
  "sql-time-text",
  "year month day hour minute second usec",
  (
    year: Value,
    month: Value,
    day: Value,
    hour: Value,
    minute: Value,
    second: Value,
    usec: Value,
  ) => {
    const padded = (part: Value | string, width = 2): string => String(part).padStart(width, "0");
    const years = Number(year) < 0 ? `-${padded(String(year).slice(1), 4)}` : padded(year, 4);
    const fraction = usec === 0 ? "" : `.${padded(usec, 6).replace(/0+$/, "")}`;
    const clock = `${padded(hour)}:${padded(minute)}:${padded(second)}${fraction}`;
    return makeString(`${years}-${padded(month)}-${padded(day)}T${clock}`);
  },
);

defineFunction("sql-text-octets", "string", (string: Value) =>
  typedVector(elementKinds.u8, new TextEncoder().encode(checkString(string))),
);

// As UTF-8 if they are that, and otherwise a character for each.
defineFunction("sql-octets-text", "octets", (value: Value) => {
  const octets = checkOctets(value);
  return makeString(octets.toString(isUtf8(octets) ? "utf8" : "latin1"));
});

defineFunction("sql-octets-hex", "octets", (octets: Value) =>
  makeString(checkOctets(octets).toString("hex").toUpperCase()),
);
