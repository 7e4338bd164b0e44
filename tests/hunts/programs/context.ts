/** What is in scope at a point of a program, and the choice of a form to put there. */
import type { Random } from "../random.ts";
import { type Code, code, type Piece, type Type, typed } from "./code.ts";
import { anyType, EFFECT, INTEGER, isSubtype, literal, OBJECT, REAL } from "./types.ts";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  readonly fixed?: boolean;
}

export interface Callable {
  readonly name: string;
  readonly type: Type;
  /** Whether a call may come round again, and so must spend fuel. */
  readonly recursive?: boolean;
  args(context: Context): Piece[];
}

export interface Scope {
  readonly depth: number;
  /** Variables, and other places such as array elements, whose `name` is then the whole form. */
  readonly variables: readonly Variable[];
  readonly functions: readonly Callable[];
  /** `head` begins the form that leaves, as in `return-from b`. */
  readonly exits: readonly { head: string; type: Type }[];
  readonly jumps: readonly string[];
}

/** Makes a form of the type, or declines. */
export type Maker = (context: Context, type: Type) => Piece | undefined;

export interface Program {
  readonly random: Random;
  /** Under `(safety 0)` a program's meaning ends at its first error, so it handles none. */
  readonly safe: boolean;
  names: number;
  makersFor(type: Type): readonly Maker[];
}

export class Context {
  readonly program: Program;
  readonly scope: Scope;
  readonly random: Random;

  constructor(program: Program, scope: Scope) {
    this.program = program;
    this.scope = scope;
    this.random = program.random;
  }

  with(changes: Partial<Scope>): Context {
    return new Context(this.program, { ...this.scope, ...changes });
  }

  bind(...added: Variable[]): Context {
    const kept = this.scope.variables.filter(({ name }) => !added.some((one) => one.name === name));
    return this.with({ variables: [...kept, ...added] });
  }

  name(prefix: string): string {
    return `${prefix}${this.program.names++}`;
  }

  variable(type = anyType(this.random)): Variable {
    return { name: this.name("v"), type };
  }

  /** True declarations for some of the variables. */
  declare(variables: readonly Variable[]): string {
    const declared = variables.filter(({ type }) => type !== OBJECT && this.random.oneIn(2));
    return `(declare ${declared.map(({ name, type }) => `(type ${type.specifier} ${name})`).join(" ")})`;
  }

  leaf(type: Type): Code {
    const fitting = this.scope.variables.filter((variable) => isSubtype(variable.type, type));
    if (fitting.length === 0 || this.random.oneIn(4))
      return typed(type, literal(this.random, type));
    // The innermost variables are the likeliest.
    return typed(type, this.random.pick(this.random.oneIn(2) ? fitting.slice(-3) : fitting).name);
  }

  form(type: Type): Code {
    const { depth } = this.scope;
    if (type !== EFFECT && (depth <= 0 || this.random.oneIn(2 + 2 * depth))) return this.leaf(type);
    if (depth < 0) return typed(type, code`(note ${this.leaf(OBJECT)})`);
    const inner = this.with({ depth: depth - 1 - this.random.below(2) });
    for (;;) {
      const made = this.random.pick(this.program.makersFor(type))(inner, type);
      if (made !== undefined) return typed(type, type === EFFECT ? code`(progn ${made})` : made);
    }
  }

  /** A form whose value may feed back into itself, and so must not grow without bound. */
  stored(type: Type): Code {
    if (type.range || ["single", "double", "complex"].includes(type.family)) return this.form(type);
    if (this.random.oneIn(3)) {
      return typed(
        type,
        code`(${this.random.word("+ -")} ${this.leaf(type === INTEGER ? type : REAL)} ${this.leaf(INTEGER)})`,
      );
    }
    if (type === INTEGER) return typed(type, code`(rem ${this.form(type)} ${3n ** 50n})`);
    if (this.random.oneIn(2)) return typed(type, this.stored(this.narrower(type)));
    return typed(type, code`(tame ${this.form(type)})`);
  }

  narrower(type: Type): Type {
    for (;;) {
      const other = anyType(this.random);
      if (isSubtype(other, type)) return other;
    }
  }

  body(type: Type): Piece {
    return [this.random.several(0, 2, () => this.form(EFFECT)), this.form(type)];
  }
}
