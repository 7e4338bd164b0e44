/** Pathname designators, defaults and merging. */
import { isString, stringText } from "../../objects/array.ts";
import { Stream } from "../../objects/stream.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { defineVariable, symbolValue } from "../../runtime/variables.ts";
import { NamestringFault, parseLogical, parsePhysical, pathnameFromNative } from "./parsing.ts";
import {
  BACK,
  type Component,
  type Directory,
  NEWEST,
  NO_PARTS,
  Pathname,
  RELATIVE,
  type Version,
  WILD,
  type Word,
} from "./pathname.ts";
import { Pattern } from "./pattern.ts";

export interface LogicalHost {
  /** The list that the user gave. */
  readonly specification: Value;
  readonly rules: readonly (readonly [from: Pathname, to: Pathname])[];
}

export const logicalHosts = new Map<string, LogicalHost>();

function workingDirectory(): Pathname {
  try {
    return pathnameFromNative(process.cwd(), true);
  } catch {
    // The folder has been deleted.
    return new Pathname(NO_PARTS);
  }
}

export const DEFAULT_PATHNAME_DEFAULTS = defineVariable(
  "*default-pathname-defaults*",
  workingDirectory(),
);

/** The pathname that an optional `defaults` argument stands for. */
export function defaultsOf(defaults: Optional): Pathname {
  return toPathname(defaults === undefined ? symbolValue(DEFAULT_PATHNAME_DEFAULTS) : defaults);
}

/** The defined logical host that a namestring begins with. */
export function explicitHost(text: string): string | undefined {
  const colon = text.indexOf(":");
  const name = colon < 0 ? undefined : text.slice(0, colon).toUpperCase();
  return name !== undefined && logicalHosts.has(name) ? name : undefined;
}

/** A text without a host is logical if `defaultHost` is, and if it can be. */
export function tryParsing(text: string, defaultHost: string | null): Pathname | NamestringFault {
  const host = explicitHost(text);
  if (host !== undefined) return parseLogical(text, host);
  if (defaultHost === null || /[/:]/.test(text)) return parsePhysical(text);
  return parseLogical(text, defaultHost);
}

export function checkParsed(parsed: Pathname | NamestringFault, text: string): Pathname {
  if (parsed instanceof Pathname) return parsed;
  const message = "Cannot parse the namestring ~s at index ~d: ~a.";
  return errorOfType("parse-error", {}, message, text, parsed.offset, parsed.reason);
}

/** A stream that may stand for a file. */
interface NamedStream {
  pathname(): Pathname | undefined;
}

function isNamedStream(value: Value): value is Stream & NamedStream {
  return value instanceof Stream && "pathname" in value;
}

/** `defaults` decides the syntax of a namestring that names no host. */
export function toPathname(designator: Value, defaults?: Pathname): Pathname {
  if (designator instanceof Pathname) return designator;
  if (isString(designator)) {
    const text = stringText(designator);
    const base = defaults ?? DEFAULT_PATHNAME_DEFAULTS.value;
    return checkParsed(tryParsing(text, base instanceof Pathname ? base.host : null), text);
  }
  const ofStream = isNamedStream(designator) ? designator.pathname() : undefined;
  return ofStream ?? typeError(designator, "(or pathname string file-stream)");
}

export function mapText<Item extends Component>(
  component: Item,
  change: (text: string) => string,
): Item | string | Pattern {
  if (typeof component === "string") return change(component);
  return component instanceof Pattern ? component.mapText(change) : component;
}

/** Inverts the case of text that is all in one case. */
export function invertCase(text: string): string {
  const upper = text.toUpperCase();
  const lower = text.toLowerCase();
  return text === upper ? lower : text === lower ? upper : text;
}

/** The pathname's words, in the customary case of another host. */
export function forHost(pathname: Pathname, host: string | null): Pathname {
  if ((pathname.host === null) === (host === null)) return pathname;
  const change = host === null ? invertCase : (text: string): string => text.toUpperCase();
  return new Pathname({
    host,
    device: null,
    directory: pathname.directory?.map((word) => mapText(word, change)) ?? null,
    name: mapText(pathname.name, change),
    type: mapText(pathname.type, change),
    version: pathname.version,
  });
}

/** Each :BACK cancels the level before it. */
export function removeBacks(directory: readonly Word[]): Word[] {
  const kept: Word[] = [];
  for (const word of directory) {
    const last = kept.at(-1);
    const cancels = typeof last === "string" || last === WILD || last instanceof Pattern;
    if (word === BACK && cancels) kept.pop();
    else kept.push(word);
  }
  return kept;
}

export function mergeDirectories(directory: Directory, base: Directory): Directory {
  if (directory === null || base === null || directory[0] !== RELATIVE) return directory ?? base;
  return removeBacks([...base, ...directory.slice(1)]);
}

export function mergePathnames(
  pathname: Pathname,
  defaults: Pathname,
  defaultVersion: Version = NEWEST,
): Pathname {
  // A physical pathname with no root of its own joins the host of the defaults.
  const rootless = pathname.directory === null || pathname.directory[0] === RELATIVE;
  const host = pathname.host ?? (rootless ? defaults.host : null);
  const given = forHost(pathname, host);
  const base = forHost(defaults, host);
  return new Pathname({
    host,
    device: given.device ?? base.device,
    directory: mergeDirectories(given.directory, base.directory),
    name: given.name ?? base.name,
    type: given.type ?? base.type,
    version: given.version ?? (given.name === null ? base.version : null) ?? defaultVersion,
  });
}

/** The designator, merged with *DEFAULT-PATHNAME-DEFAULTS*. */
export function mergedPathname(designator: Value): Pathname {
  return mergePathnames(toPathname(designator), defaultsOf(undefined));
}
