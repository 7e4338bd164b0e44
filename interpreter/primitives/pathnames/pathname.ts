/** Pathname objects, and how they are written as namestrings. */
import { BuiltInObject } from "../../objects/built-in.ts";
import { keyword } from "../../objects/package.ts";
import { type LispString, makeString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { ESCAPE, escapeText, Pattern, pieceText } from "./pattern.ts";

export const WILD = keyword("WILD");
export const WILD_INFERIORS = keyword("WILD-INFERIORS");
export const UNSPECIFIC = keyword("UNSPECIFIC");
export const NEWEST = keyword("NEWEST");
export const ABSOLUTE = keyword("ABSOLUTE");
export const RELATIVE = keyword("RELATIVE");
export const UP = keyword("UP");
export const BACK = keyword("BACK");
export const HOME = keyword("HOME");

/** Literal text, a pattern, or a keyword. */
export type Word = string | Pattern | LispSymbol;
export type Component = Word | null;
/** :ABSOLUTE or :RELATIVE, and then the levels. */
export type Directory = readonly Word[] | null;
export type Version = number | LispSymbol | null;

export interface PathnameParts {
  /** The name of a logical host, in upper case. A physical pathname has none. */
  readonly host: string | null;
  readonly device: Component;
  readonly directory: Directory;
  readonly name: Component;
  readonly type: Component;
  readonly version: Version;
}

export const NO_PARTS: PathnameParts = {
  host: null,
  device: null,
  directory: null,
  name: null,
  type: null,
  version: null,
};

export function isWildWord(word: Component | Version): boolean {
  return word === WILD || word === WILD_INFERIORS || word instanceof Pattern;
}

export function isPresent(component: Component): component is Word {
  return component !== null && component !== UNSPECIFIC;
}

/** Text that is the same just for components that are. */
export function componentKey(component: Component | Version): string {
  if (component instanceof Pattern) return `~${JSON.stringify(component.text)}`;
  return component instanceof LispSymbol ? component.name : JSON.stringify(component);
}

export function isSameComponent(one: Component, other: Component): boolean {
  return (
    one === other || (one instanceof Pattern && other instanceof Pattern && one.text === other.text)
  );
}

export function wordText(word: Word): string {
  if (typeof word === "string") return escapeText(word);
  if (word instanceof Pattern) return word.text;
  return word === WILD ? "*" : word === WILD_INFERIORS ? "**" : "..";
}

/** For a word whose dots must not be taken for the start of a type. */
function dotlessText(word: Word): string {
  const escape = (text: string): string => escapeText(text).replaceAll(".", `${ESCAPE}.`);
  if (word instanceof Pattern) return word.pieces.map((piece) => pieceText(piece, escape)).join("");
  return typeof word === "string" ? escape(word) : wordText(word);
}

export class Pathname extends BuiltInObject implements PathnameParts {
  readonly host: string | null;
  readonly device: Component;
  readonly directory: Directory;
  readonly name: Component;
  readonly type: Component;
  readonly version: Version;
  private key: LispString | undefined = undefined;
  private text: string | undefined = undefined;

  constructor(parts: PathnameParts) {
    super();
    this.host = parts.host;
    this.device = parts.host === null ? parts.device : UNSPECIFIC;
    this.directory = parts.directory;
    this.name = parts.name;
    this.type = parts.type;
    this.version = parts.version;
  }

  get className(): string {
    return this.host === null ? "PATHNAME" : "LOGICAL-PATHNAME";
  }

  /** What EQUAL compares. Physical files have no versions. */
  equalityParts(): Value {
    const { host, device, name, type, directory } = this;
    const parts = [host, device, name, type, host === null ? null : this.version];
    return (this.key ??= makeString([...parts, ...(directory ?? [])].map(componentKey).join(" ")));
  }

  with(changes: Partial<PathnameParts>): Pathname {
    const { host, device, directory, name, type, version } = this;
    return new Pathname({ host, device, directory, name, type, version, ...changes });
  }

  isWild(): boolean {
    const { device, name, type, version, directory } = this;
    return [device, name, type, version, ...(directory ?? [])].some(isWildWord);
  }

  /** `undefined` if none would be read back as this pathname, as for a type without a name. */
  namestring(): string | undefined {
    return (this.text ??= this.writeNamestring());
  }

  private writeNamestring(): string | undefined {
    const file = this.fileNamestring();
    if (file === undefined) return undefined;
    const directory = this.directoryNamestring();
    const root = this.host ?? (typeof this.device === "string" ? this.device : undefined);
    const text = `${root === undefined ? "" : `${root}:`}${directory}${file}`;
    return text === "~" ? ESCAPE + text : text;
  }

  directoryNamestring(): string {
    if (this.directory === null) return "";
    const [origin, ...levels] = this.directory;
    if (this.host !== null) {
      return (origin === RELATIVE ? ";" : "") + levels.map((word) => `${wordText(word)};`).join("");
    }
    const text = levels.map((word) => (word === HOME ? "~/" : `${wordText(word)}/`)).join("");
    if (origin === RELATIVE) return text.startsWith("~/") ? ESCAPE + text : text;
    return levels[0] === HOME ? text : `/${text}`;
  }

  fileNamestring(): string | undefined {
    const { name, type, version } = this;
    const nameText = isPresent(name) ? wordText(name) : "";
    if (this.host !== null) {
      if (!isPresent(type)) return nameText;
      const suffix = version instanceof LispSymbol ? version.name : String(version);
      const versionText = version === WILD ? ".*" : `.${suffix}`;
      const hasVersion = version !== null && version !== UNSPECIFIC;
      return `${nameText}.${wordText(type)}${hasVersion ? versionText : ""}`;
    }
    if (isPresent(type)) return nameText === "" ? undefined : `${nameText}.${dotlessText(type)}`;
    if (!isPresent(name)) return "";
    // A first dot starts no type.
    return dotlessText(name).slice(nameText.startsWith(".") ? ESCAPE.length : 0);
  }

  override describe(): string {
    const directory = JSON.stringify(this.directoryNamestring());
    return `:DIRECTORY ${directory} :TYPE ${componentKey(this.type)}`;
  }
}
