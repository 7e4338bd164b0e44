/** Where in the source a warning belongs. */
import { Cons } from "../../objects/cons.ts";
import type { SourcePosition } from "../../objects/stream.ts";
import type { Value } from "../../objects/value.ts";
import { compilation, type Source } from "../compilation.ts";

export interface Place {
  readonly file: string;
  readonly position: SourcePosition;
}

/** The place of the innermost form being expanded that was written in the source. */
export function currentPlace(): Place | undefined {
  const { source, position } = compilation;
  return source && position && { file: source.file, position };
}

/** The list that begins at a position, for each source that has been asked about. */
const listsByPosition = new WeakMap<Source, Map<SourcePosition, Cons>>();

function listAt(source: Source, position: SourcePosition): Cons | undefined {
  let lists = listsByPosition.get(source);
  if (lists === undefined) {
    lists = new Map(Array.from(source.positions, ([list, start]) => [start, list]));
    listsByPosition.set(source, lists);
  }
  return lists.get(position);
}

/** A search gives up here, so that many mistakes in one huge form cost no more than in many. */
const MOST_CELLS = 4000;

/** The cells of a form, each once, in the order in which they are written. */
function* cellsOf(form: Cons): Generator<Cons> {
  const seen = new Set<Cons>();
  const waiting: Value[] = [form];
  while (waiting.length > 0 && seen.size < MOST_CELLS) {
    const cell = waiting.pop();
    if (!(cell instanceof Cons) || seen.has(cell)) continue;
    seen.add(cell);
    yield cell;
    waiting.push(cell.cdr, cell.car);
  }
}

/**
 * Where a symbol is written in the current form, or else that form's place. A `use` is looked for
 * among the form's own elements first. A `binding` is its first mention after the operator.
 */
export function placeOfSymbol(symbol: Value, role: "use" | "binding"): Place | undefined {
  const { source, position } = compilation;
  const form = source && position && listAt(source, position);
  if (!source || !form) return currentPlace();
  const cells = [...cellsOf(form)];
  const mentions = cells.filter((cell) => cell.car === symbol && cell !== form);
  const own = new Set<Value>([form]);
  if (role === "use") for (const cell of cells) if (own.has(cell)) own.add(cell.cdr);
  const chosen = mentions.find((cell) => own.has(cell)) ?? mentions.at(0);
  return { file: source.file, position: (chosen && source.positions.get(chosen)) ?? position };
}

export function comparePlaces(first: Place | undefined, second: Place | undefined): number {
  if (!first || !second || first.file !== second.file) return 0;
  const [one, other] = [first.position, second.position];
  return one.line - other.line || one.column - other.column;
}
