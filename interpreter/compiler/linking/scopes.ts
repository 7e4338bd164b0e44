/**
 * Which Lisp variables are in scope at each call, and where generated code keeps them.
 *
 * A unit's variables are numbered from 1, and each knows the one that was bound before it. The
 * position of a call carries the number of the innermost, and the table is a comment before the
 * unit. Nothing reads it until a frame's variables are wanted.
 */
import { CORE } from "../../objects/package.ts";
import type { SourcePosition } from "../../objects/stream.ts";
import { noteReference } from "../origins.ts";
import { childrenOf, type Lambda, type Node, type Variable } from "../tree.ts";
import type { CodePosition } from "./positions.ts";

/**
 * A JavaScript name or literal, and a `Representation`, or `"array"` for a rest parameter. A number
 * that is kept in two parts has both, with a space between, and `"pair"` before its `PairKind`.
 */
export type Storage = readonly [code: string, representation: string];

type Row = [outer: number, home: string, name: string, ...storage: Storage];

export interface ScopedVariable {
  readonly home: string;
  readonly name: string;
  readonly storage: Storage;
}

const OPENING = "/*variables ";

export class Scopes {
  private readonly bindings: { variable: Variable; outer: number }[] = [];

  /** Marks the tree, which must be ready to emit, and notes the references that only it shows. */
  constructor(root: Lambda) {
    this.visit(root.body, 0, undefined);
  }

  private bind(variable: Variable | undefined, outer: number): number {
    const home = variable?.symbol?.home;
    if (variable === undefined || home === undefined || home === CORE) return outer;
    return this.bindings.push({ variable, outer });
  }

  private visit(node: Node, outer: number, around: SourcePosition | undefined): void {
    const position = node.position ?? around;
    let scope = outer;
    switch (node.kind) {
      case "constant":
      case "variable":
        return;
      case "let":
        for (const { variable, value } of node.bindings) {
          this.visit(value, scope, position);
          // The body's binding of a parameter has no storage if it is unused, but the parameter has.
          const repeats = value.kind === "variable" && value.variable.symbol === variable.symbol;
          if (!repeats || variable.references > 0) scope = this.bind(variable, scope);
        }
        return this.visit(node.body, scope, position);
      case "bindValues":
        this.visit(node.value, scope, position);
        for (const variable of node.variables) scope = this.bind(variable, scope);
        return this.visit(node.body, scope, position);
      case "lambda":
        for (const variable of [...node.required, ...node.optional, node.rest]) {
          scope = this.bind(variable, scope);
        }
        for (const { variable } of node.keys ?? []) scope = this.bind(variable, scope);
        break;
      case "globalFunction":
        noteReference(node.name.setf ? "CALLS-SETF" : "CALLS", node.name.symbol, position);
        break;
      case "assignSpecial":
        noteReference("SETS", node.symbol, position);
        break;
      case "bindSpecials":
        for (const { symbol } of node.bindings) noteReference("BINDS", symbol, position);
    }
    if (scope > 0) {
      const marked: CodePosition = {
        line: position?.line ?? 0,
        column: position?.column ?? 0,
        scope,
      };
      node.position = marked;
    }
    for (const child of childrenOf(node)) this.visit(child, scope, position);
  }

  /** The comment for the start of the unit. It is ASCII, and holds no mark and no slash. */
  table(storageOf: (variable: Variable) => Storage | undefined): string {
    if (this.bindings.length === 0) return "";
    const rows = this.bindings.map(({ variable, outer }): Row => {
      const { symbol } = variable;
      const [code, representation] = storageOf(variable) ?? ["", ""];
      const kept = representation === "object" ? "" : representation;
      return [outer, symbol?.home?.name ?? "", symbol?.name ?? "", code, kept];
    });
    const escape = (letter: string): string =>
      `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `${OPENING}${JSON.stringify(rows).replace(/[^ -.0-~]/g, escape)} */`;
  }
}

/** The variables in scope at an offset of a script, outermost first, without those shadowed. */
export function variablesInScope(script: string, offset: number, scope: number): ScopedVariable[] {
  const start = script.lastIndexOf(OPENING, offset);
  if (scope === 0 || start < 0) return [];
  const rows = JSON.parse(
    script.slice(start + OPENING.length, script.indexOf("*/", start)),
  ) as Row[];
  const found: ScopedVariable[] = [];
  for (let number = scope; number > 0; number = rows[number - 1][0]) {
    const [, home, name, ...storage] = rows[number - 1];
    const shadowed = found.some((other) => other.name === name && other.home === home);
    if (!shadowed) found.unshift({ home, name, storage });
  }
  return found;
}
