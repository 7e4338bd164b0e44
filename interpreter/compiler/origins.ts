/**
 * Where each global definition came from, and what that form refers to, for an editor. All that
 * one top-level form defines shares its origin, so redefining a name also forgets its references.
 */
import { COMMON_LISP, CORE, packageRegistry } from "../objects/package.ts";
import type { SourcePosition } from "../objects/stream.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import { definitionLog, isLoadingModule } from "../runtime/autoload.ts";
import { hooks } from "../runtime/hooks.ts";
import { compilation } from "./compilation.ts";

const USES = ["CALLS", "CALLS-SETF", "EXPANDS", "READS", "SETS", "BINDS"] as const;
export type Use = (typeof USES)[number];

/** The first use of one kind that a form makes of a name. */
export interface Reference {
  readonly use: Use;
  readonly symbol: LispSymbol;
  readonly position: SourcePosition | undefined;
}

export interface Origin {
  readonly file: string | undefined;
  readonly position: SourcePosition | undefined;
  /** Those of a compiled file stay as text until somebody asks. */
  references?: Map<LispSymbol, Reference[]> | string;
}

/** By what is defined: a symbol, with a key for each namespace, or an object such as a method. */
const origins = new WeakMap<object, Map<string, Origin>>();

/** The namespaces of `runtime/definitions.ts` that hold no definition of the user's own. */
const BOOKKEEPING = /DOCUMENTATION|INLINE|WRAPPER|^STRUCTURE-|^VARIABLE-/;

export function noteDefinition(owner: object, namespace: string): void {
  const { origin } = compilation;
  if (origin === undefined || isLoadingModule() || BOOKKEEPING.test(namespace)) return;
  const known = origins.get(owner);
  if (known === undefined) origins.set(owner, new Map([[namespace, origin]]));
  else known.set(namespace, origin);
}

definitionLog.record = hooks.noteDefinition = noteDefinition;

export function originsOf(owner: object): ReadonlyMap<string, Origin> | undefined {
  return origins.get(owner);
}

/** Nearly every form calls the standard's operators, so only its variables are recorded. */
export function noteReference(
  use: Use,
  symbol: LispSymbol,
  position: SourcePosition | undefined = compilation.position,
): void {
  const { home } = symbol;
  if (home === undefined || home === CORE || symbol.value === symbol) return;
  if (home === COMMON_LISP && use !== "SETS" && use !== "BINDS") return;
  const { origin } = compilation;
  const references = origin && (origin.references ??= new Map<LispSymbol, Reference[]>());
  if (!(references instanceof Map)) return;
  const known = references.get(symbol) ?? [];
  if (known.every((reference) => reference.use !== use)) {
    references.set(symbol, [...known, { use, symbol, position }]);
  }
}

type WrittenReference = [use: number, home: string, name: string, line: number, column: number];

/** The references by name, so that loading them interns nothing and needs no package. */
export function referencesAsText(origin: Origin): string {
  const written = referencesOf(origin).map(({ use, symbol, position }): WrittenReference => {
    const { line, column } = position ?? { line: 0, column: 0 };
    return [USES.indexOf(use), symbol.home?.name ?? "", symbol.name, line, column];
  });
  return JSON.stringify(written);
}

export function referencesOf({ references }: Origin): Reference[] {
  if (typeof references !== "string") return [...(references?.values() ?? [])].flat();
  return (JSON.parse(references) as WrittenReference[]).flatMap(
    ([use, home, name, line, column]) => {
      const symbol = packageRegistry.get(home)?.find(name);
      return symbol
        ? [{ use: USES[use], symbol, position: line ? { line, column } : undefined }]
        : [];
    },
  );
}
