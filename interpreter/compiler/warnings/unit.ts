/** A compilation unit: what it defines, and the warnings that a later definition could still avert. */
import { BuiltInObject } from "../../objects/built-in.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import type { FunctionName } from "../../runtime/functions.ts";
import { defineVariable } from "../../runtime/variables.ts";
import type { Note } from "./review.ts";

export interface FunctionDefinition {
  /** `undefined` where it is not known. */
  readonly lambdaList?: Value;
  /** The methods of a generic function may take more keywords. */
  readonly generic?: boolean;
}

export class CompilationUnit extends BuiltInObject {
  readonly types = new Set<LispSymbol>();
  private readonly functions = [0, 1].map(() => new Map<LispSymbol, FunctionDefinition>());
  private readonly mentioned = new Map<string, Set<LispSymbol>>();
  /** Each gives its warning, if that still applies. */
  private deferred: (() => Note | undefined)[] = [];

  get className(): string {
    return "COMPILATION-UNIT";
  }

  definitionOf({ symbol, setf }: FunctionName): FunctionDefinition | undefined {
    return this.functions[Number(setf)].get(symbol);
  }

  define({ symbol, setf }: FunctionName, definition: FunctionDefinition): void {
    this.functions[Number(setf)].set(symbol, definition);
  }

  /** True the first time that it is asked about a symbol under this heading. */
  isNews(heading: string, symbol: LispSymbol): boolean {
    const symbols = this.mentioned.get(heading) ?? new Set();
    this.mentioned.set(heading, symbols);
    return symbols.size < symbols.add(symbol).size;
  }

  defer(judge: () => Note | undefined): void {
    this.deferred.push(judge);
  }

  takeNotes(): Note[] {
    const judges = this.deferred;
    this.deferred = [];
    return judges.flatMap((judge) => judge() ?? []);
  }
}

/** The unit of the outermost WITH-COMPILATION-UNIT, or NIL. */
export const UNIT = defineVariable("*compilation-unit*", null);

export function openUnit(): CompilationUnit | undefined {
  return UNIT.value instanceof CompilationUnit ? UNIT.value : undefined;
}
