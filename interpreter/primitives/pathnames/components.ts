/** MAKE-PATHNAME, and the readers of a pathname's components. */
import { isString, stringText } from "../../objects/array.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  defaultsOf,
  forHost,
  invertCase,
  logicalHosts,
  mapText,
  removeBacks,
  toPathname,
} from "./designators.ts";
import {
  ABSOLUTE,
  BACK,
  type Component,
  type Directory,
  HOME,
  isWildWord,
  NEWEST,
  NO_PARTS,
  Pathname,
  RELATIVE,
  UNSPECIFIC,
  UP,
  type Version,
  WILD,
  WILD_INFERIORS,
  type Word,
} from "./pathname.ts";
import { Pattern } from "./pattern.ts";

type CaseChange = (text: string) => string;

function isCommonCase(letterCase: Optional): boolean {
  if (letterCase === undefined || letterCase === keyword("LOCAL")) return false;
  return letterCase === keyword("COMMON") || typeError(letterCase, "(member :local :common)");
}

/** Converts either way between the case that the caller asked for and the host's own. */
function caseChange(host: string | null, letterCase: Optional): CaseChange {
  const common = isCommonCase(letterCase);
  if (host !== null) return (text) => text.toUpperCase();
  return common ? invertCase : (text) => text;
}

function toLisp(component: Component, change: CaseChange): Value {
  const changed = mapText(component, change);
  return typeof changed === "string" ? makeString(changed) : changed;
}

for (const field of ["host", "device", "name", "type"] as const) {
  defineFunction(
    `pathname-${field}`,
    "pathname &key case",
    (given: Value, letterCase: Optional) => {
      const pathname = toPathname(given);
      return toLisp(pathname[field], caseChange(pathname.host, letterCase));
    },
  );
}

defineFunction("pathname-directory", "pathname &key case", (given: Value, letterCase: Optional) => {
  const { host, directory } = toPathname(given);
  const change = caseChange(host, letterCase);
  return arrayToList(directory?.map((word) => toLisp(word, change)) ?? []);
});

defineFunction("pathname-version", "pathname", (given: Value) => toPathname(given).version);

definePredicate(
  "logical-host-name-p",
  "object",
  (object: Value) => isString(object) && logicalHosts.has(stringText(object).toUpperCase()),
);

/** The name of a defined logical host. */
export function checkLogicalHost(host: Value): string {
  const name = isString(host) ? stringText(host).toUpperCase() : undefined;
  if (name !== undefined && logicalHosts.has(name)) return name;
  const initargs = { datum: host, "expected-type": lisp`(satisfies logical-host-name-p)` };
  return errorOfType("type-error", initargs, "~s is not the name of a logical host.", host);
}

/** NIL, :UNSPECIFIC and "" stand for the one physical host. */
export function checkHost(host: Value): string | null {
  const physical =
    host === null || host === UNSPECIFIC || (isString(host) && stringText(host) === "");
  return physical ? null : checkLogicalHost(host);
}

function checkComponent(value: Value, change: CaseChange): Component {
  if (isString(value)) return change(stringText(value));
  if (value instanceof Pattern) return value.mapText(change);
  if (value === null) return null;
  if (value === WILD) return WILD;
  if (value === UNSPECIFIC) return UNSPECIFIC;
  return typeError(value, "(or string (member nil :wild :unspecific))");
}

const LEVEL_KEYWORDS = [WILD, WILD_INFERIORS, UP, BACK];

function checkLevel(value: Value, change: CaseChange): Word {
  if (isString(value)) return change(stringText(value));
  if (value instanceof Pattern) return value.mapText(change);
  if (value instanceof LispSymbol && LEVEL_KEYWORDS.includes(value)) return value;
  return typeError(value, "(or string (member :wild :wild-inferiors :up :back))");
}

function checkDirectory(value: Value, change: CaseChange): Directory {
  if (value === null || value === UNSPECIFIC) return null;
  if (value === WILD) return [ABSOLUTE, WILD_INFERIORS];
  if (isString(value)) return [ABSOLUTE, change(stringText(value))];
  if (!(value instanceof Cons))
    return typeError(value, "(or list string (member :wild :unspecific))");
  const [origin, ...levels] = listToArray(value);
  if (origin !== ABSOLUTE && origin !== RELATIVE) typeError(origin, "(member :absolute :relative)");
  const words = levels.map((level, place) =>
    level === HOME && place === 0 && origin === ABSOLUTE ? HOME : checkLevel(level, change),
  );
  return removeBacks([origin === ABSOLUTE ? ABSOLUTE : RELATIVE, ...words]);
}

const VERSION_KEYWORDS = [WILD, NEWEST, UNSPECIFIC];

export function checkVersion(value: Value): Version {
  if (value === null || (typeof value === "number" && value >= 0)) return value;
  if (value instanceof LispSymbol && VERSION_KEYWORDS.includes(value)) return value;
  return typeError(value, "(or (and fixnum unsigned-byte) (member nil :wild :newest :unspecific))");
}

defineFunction(
  "make-pathname",
  "&key host device directory name type version defaults case",
  (
    hostName: Optional,
    device: Optional,
    directory: Optional,
    name: Optional,
    type: Optional,
    version: Optional,
    defaults: Optional,
    letterCase: Optional,
  ) => {
    const given =
      defaults === undefined || defaults === null
        ? new Pathname({ ...NO_PARTS, host: defaultsOf(undefined).host })
        : toPathname(defaults);
    const host = hostName === undefined ? given.host : checkHost(hostName);
    const base = forHost(given, host);
    const change = caseChange(host, letterCase);
    return new Pathname({
      host,
      device: device === undefined ? base.device : checkComponent(device, change),
      directory: directory === undefined ? base.directory : checkDirectory(directory, change),
      name: name === undefined ? base.name : checkComponent(name, change),
      type: type === undefined ? base.type : checkComponent(type, change),
      version: version === undefined ? base.version : checkVersion(version),
    });
  },
);

definePredicate(
  "wild-pathname-p",
  "pathname &optional field-key",
  (given: Value, key: Optional) => {
    const pathname = toPathname(given);
    if (key === undefined || key === null) return pathname.isWild();
    if (key === keyword("DIRECTORY")) return pathname.directory?.some(isWildWord) ?? false;
    for (const field of ["host", "device", "name", "type", "version"] as const) {
      if (key === keyword(field.toUpperCase())) return isWildWord(pathname[field]);
    }
    return typeError(key, "(member nil :host :device :directory :name :type :version)");
  },
);
