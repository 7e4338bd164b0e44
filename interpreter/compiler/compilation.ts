/** The state of the compilation in progress. Macros may start another, so it is saved and restored. */
import type { Cons } from "../objects/cons.ts";
import type { SourcePosition } from "../objects/stream.ts";
import type { Origin } from "./origins.ts";
import { perThread } from "../runtime/thread-state.ts";

/** Where a top-level form came from. */
export interface Source {
  readonly file: string;
  readonly start: SourcePosition | undefined;
  readonly positions: Map<Cons, SourcePosition>;
  /** The names that are written under `#+` or `#-`. */
  readonly conditionalNames?: ReadonlySet<string>;
}

export interface Compilation {
  readonly source: Source | undefined;
  /** Whether the code goes to a file, so that LOAD-TIME-VALUE must wait. */
  readonly toFile: boolean;
  /** The innermost form being expanded whose position is known. */
  position: SourcePosition | undefined;
  /** That of the top-level form which is being compiled or run, from source or a compiled file. */
  origin?: Origin;
  /** Whether a form is being run without generated code. `position` then follows the run. */
  running: boolean;
  /** The compilation during which this one began. */
  readonly outer: Compilation | undefined;
}

function outermost(): Compilation {
  return {
    source: undefined,
    toFile: false,
    position: undefined,
    running: false,
    outer: undefined,
  };
}

export let compilation = outermost();
perThread(
  outermost,
  () => compilation,
  (own) => (compilation = own),
);

export function withCompilation<Result>(
  source: Source | undefined,
  toFile: boolean,
  body: () => Result,
): Result {
  const outer = compilation;
  const position = source === outer.source ? outer.position : source?.start;
  const origin = { file: source?.file, position };
  compilation = { source, toFile, position, origin, running: false, outer };
  try {
    return body();
  } finally {
    compilation = outer;
  }
}

/** `FILE:LINE:COLUMN` of the form that is being compiled or run from source, if that is known. */
export function currentLocation(): string | undefined {
  const { source, position } = compilation;
  return source && position && `${source.file}:${position.line}:${position.column}`;
}

/** The compilations whose forms are being run without generated code, innermost first. */
export function directRuns(): Compilation[] {
  const runs: Compilation[] = [];
  for (let state: Compilation | undefined = compilation; state; state = state.outer) {
    if (state.running) runs.push(state);
  }
  return runs;
}
