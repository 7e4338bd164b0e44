/** Matching pathnames against wildcards, and translating them. */
import { errorOfType, simpleError } from "../../runtime/errors.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { forHost, logicalHosts } from "./designators.ts";
import { wordOfPieces } from "./parsing.ts";
import {
  ABSOLUTE,
  type Component,
  type Directory,
  isPresent,
  isSameComponent,
  isWildWord,
  NEWEST,
  Pathname,
  WILD,
  WILD_INFERIORS,
  type Word,
} from "./pathname.ts";
import { Pattern, type Piece } from "./pattern.ts";

export function componentMatches(component: Component, wildcard: Component): boolean {
  if (wildcard === null || wildcard === WILD) return true;
  if (!isPresent(wildcard)) return !isPresent(component);
  if (wildcard instanceof Pattern && typeof component === "string") {
    return wildcard.match(component) !== undefined;
  }
  return isSameComponent(component, wildcard);
}

/** The levels that each level of the wildcard stands for, if it matches. */
function matchLevels(levels: readonly Word[], wildcard: readonly Word[]): Word[][] | undefined {
  const starts: number[] = [];
  let lastInferiors = -1;
  let afterInferiors = 0;
  let index = 0;
  let at = 0;
  while (index < wildcard.length || at < levels.length) {
    pollInterrupts();
    const word = wildcard.at(index);
    if (word === WILD_INFERIORS) {
      [lastInferiors, afterInferiors] = [index, at];
      starts[index++] = at;
    } else if (word !== undefined && at < levels.length && componentMatches(levels[at], word)) {
      starts[index++] = at++;
    } else if (lastInferiors < 0 || afterInferiors === levels.length) return undefined;
    else [index, at] = [lastInferiors + 1, ++afterInferiors];
  }
  return wildcard.map((_, place) => levels.slice(starts[place], starts[place + 1]));
}

function matchDirectory(directory: Directory, wildcard: Directory): Word[][] | undefined {
  if (wildcard === null) return [];
  // These stand for every directory, as :WILD does.
  const everything = wildcard.length === 2 && wildcard[1] === WILD_INFERIORS;
  return matchLevels(directory ?? (everything ? [wildcard[0]] : []), wildcard);
}

export function pathnameMatches(pathname: Pathname, wildcard: Pathname): boolean {
  const { version } = wildcard;
  return (
    pathname.host === wildcard.host &&
    componentMatches(pathname.device, wildcard.device) &&
    matchDirectory(pathname.directory, wildcard.directory) !== undefined &&
    componentMatches(pathname.name, wildcard.name) &&
    componentMatches(pathname.type, wildcard.type) &&
    (pathname.host === null ||
      version === null ||
      version === WILD ||
      version === (pathname.version ?? NEWEST))
  );
}

function piecesOf(component: Component): readonly Piece[] {
  if (component instanceof Pattern) return component.pieces;
  if (typeof component === "string") return [{ kind: "text", text: component }];
  return component === WILD ? [{ kind: "any" }] : [];
}

function translateComponent(source: Component, from: Component, to: Component): Component {
  if (to === null || to === WILD) return source;
  if (!(to instanceof Pattern)) return to;
  const captured =
    from instanceof Pattern && typeof source === "string" ? from.match(source) : undefined;
  const fillers: Component[] = captured ?? [source];
  return wordOfPieces(
    to.pieces.flatMap((piece) => {
      if (piece.kind === "text") return [piece];
      const filler = fillers.shift();
      if (filler !== undefined) return piecesOf(filler);
      return simpleError("The pattern ~s has more wildcards than the one it replaces.", to.text);
    }),
  );
}

function translateDirectory(source: Pathname, from: Pathname, to: Pathname): Directory {
  if (to.directory === null || !to.directory.some(isWildWord)) {
    return to.directory ?? source.directory;
  }
  const wildcard = from.directory ?? [source.directory?.[0] ?? ABSOLUTE, WILD_INFERIORS];
  const matches = (matchDirectory(source.directory, wildcard) ?? [])
    .map((levels, place) => ({ levels, word: wildcard[place] }))
    .filter(({ word }) => isWildWord(word));
  return to.directory.flatMap((target) => {
    if (!isWildWord(target)) return [target];
    const match = matches.shift();
    if (match === undefined) {
      return simpleError("The directory of ~s has more wildcards than that of ~s.", to, from);
    }
    if (!(target instanceof Pattern)) return match.levels;
    return match.levels.flatMap((level) => translateComponent(level, match.word, target) ?? []);
  });
}

export function translatePathname(given: Pathname, wildcard: Pathname, to: Pathname): Pathname {
  if (!pathnameMatches(given, wildcard)) simpleError("~s does not match ~s.", given, wildcard);
  const source = forHost(given, to.host);
  const from = forHost(wildcard, to.host);
  return new Pathname({
    host: to.host,
    device: translateComponent(source.device, from.device, to.device),
    directory: translateDirectory(source, from, to),
    name: translateComponent(source.name, from.name, to.name),
    type: translateComponent(source.type, from.type, to.type),
    version: to.version === null || to.version === WILD ? source.version : to.version,
  });
}

const TRANSLATION_LIMIT = 100;

export function translateLogicalPathname(pathname: Pathname): Pathname {
  let current = pathname;
  for (let steps = 0; current.host !== null; steps++) {
    const source = current;
    const rule = logicalHosts
      .get(current.host)
      ?.rules.find(([from]) => pathnameMatches(source, from));
    if (rule === undefined) {
      errorOfType(
        "file-error",
        { pathname },
        "The logical pathname ~s has no translation.",
        source,
      );
    }
    if (steps === TRANSLATION_LIMIT) {
      errorOfType("file-error", { pathname }, "The translations of ~s never end.", pathname);
    }
    current = translatePathname(source, rule[0], rule[1]);
  }
  return current;
}
