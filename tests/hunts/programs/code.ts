/** A generated program is text with holes. A hole that has a type can be filled another way. */
export interface Type {
  readonly family:
    "integer" | "single" | "double" | "real" | "complex" | "number" | "object" | "effect";
  readonly specifier: string;
  /** The simplest form of the type. */
  readonly plain: string;
  readonly range?: readonly [bigint, bigint];
}

export interface Code {
  readonly text: readonly string[];
  readonly holes: readonly Piece[];
  readonly type?: Type;
}

/** The pieces of an array are separated by spaces. */
export type Piece = Code | string | number | bigint | readonly Piece[];

export function code(text: readonly string[], ...holes: Piece[]): Code {
  return { text, holes };
}

export function typed(type: Type, piece: Piece): Code {
  return { ...code`${piece}`, type };
}

export function print(piece: Piece): string {
  if (typeof piece !== "object") return String(piece);
  if (Array.isArray(piece)) return piece.map(print).join(" ");
  const { text, holes } = piece as Code;
  return text.reduce((printed, next, index) => printed + print(holes[index - 1]) + next);
}

function partsOf(piece: Piece): readonly Piece[] {
  if (typeof piece !== "object") return [];
  return Array.isArray(piece) ? piece : (piece as Code).holes;
}

function typedParts(piece: Piece): Code[] {
  const inner = partsOf(piece).flatMap(typedParts);
  return (piece as Code).type ? [piece as Code, ...inner] : inner;
}

function replace(piece: Piece, old: Code, fresh: Code): Piece {
  if (piece === old) return fresh;
  if (typeof piece !== "object") return piece;
  const parts = partsOf(piece).map((part) => replace(part, old, fresh));
  return Array.isArray(piece) ? parts : { ...(piece as Code), holes: parts };
}

/** Shorter programs whose declarations are still true, the shortest first. */
export function simplifications(program: Piece, most: number): Piece[] {
  const changes = typedParts(program).flatMap((old) => {
    const inner = typedParts(old.holes).filter(
      ({ type }) => type === old.type || (old.type.family === "object" && type.family !== "effect"),
    );
    const size = print(old).length;
    return [typed(old.type, old.type.plain), ...inner]
      .map((fresh) => ({ old, fresh, saving: size - print(fresh).length }))
      .filter(({ saving }) => saving > 0);
  });
  return changes
    .sort((left, right) => right.saving - left.saving)
    .slice(0, most)
    .map(({ old, fresh }) => replace(program, old, fresh));
}
