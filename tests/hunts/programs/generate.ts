/** A whole program from a seed: well formed, sure to end, and true in its declarations. */
import { Random } from "../random.ts";
import * as arithmetic from "./arithmetic.ts";
import { code, type Piece, print, type Type } from "./code.ts";
import { Context, type Maker } from "./context.ts";
import { CONTROL_MAKERS, DIRECT_MAKERS, EFFECT_MAKERS, SPECIALS, unrolledLoop } from "./control.ts";
import { FUNCTION_MAKERS, signature } from "./functions.ts";
import { anyType, literal, OBJECT } from "./types.ts";

const MAKERS: Record<Type["family"], Maker[]> = {
  integer: arithmetic.INTEGER_MAKERS,
  single: arithmetic.FLOAT_MAKERS,
  double: arithmetic.FLOAT_MAKERS,
  real: arithmetic.REAL_MAKERS,
  complex: arithmetic.COMPLEX_MAKERS,
  number: arithmetic.REAL_MAKERS,
  object: arithmetic.OBJECT_MAKERS,
  effect: EFFECT_MAKERS,
};

const ARGUMENT_SETS = 3;

/** In characters. A shorter program seldom puts two features together. */
const SHORTEST = 600;

export function generate(seed: number): Piece {
  const random = new Random(seed);
  if (seed % 10 === 9) return evaluatedForms(random);
  for (;;) {
    const program = draw(random, seed);
    if (print(program).length >= SHORTEST) return program;
  }
}

/** Forms for EVAL, most of which it runs as they stand or from their trees. */
function evaluatedForms(random: Random): Piece {
  const makersFor = (type: Type): Maker[] => {
    if (random.oneIn(3)) return DIRECT_MAKERS;
    return type.range ? arithmetic.RANGE_MAKERS : MAKERS[type.family];
  };
  const scope = { depth: 3, variables: SPECIALS, functions: [], exits: [], jumps: [] };
  const context = new Context({ random, safe: true, names: 0, makersFor }, scope);
  const forms = random.several(8, 12, () => context.form(anyType(random)));
  return code`(observe-forms '(${forms}))`;
}

function draw(random: Random, seed: number): Piece {
  // Some programs are nearly all arithmetic, and some nearly all control.
  const controlOdds = random.pick([2, 2, 3, 8]);
  const makersFor = (type: Type): Maker[] => {
    if (random.oneIn(controlOdds)) return random.oneIn(4) ? FUNCTION_MAKERS : CONTROL_MAKERS;
    return type.range ? arithmetic.RANGE_MAKERS : MAKERS[type.family];
  };
  const safe = !random.oneIn(6);
  const scope = { depth: 2, variables: SPECIALS, functions: [], exits: [], jumps: [] };
  let context = new Context({ random, safe, names: 0, makersFor }, scope);
  const policy = safe ? "" : "(declare (optimize (speed 3) (safety 0)))";

  const definitions: Piece[] = [];
  if (random.oneIn(4)) {
    const global = signature(context, `global${seed}`, anyType(random));
    const exits = [{ head: "throw :outermost", type: OBJECT }];
    const body = global.define(
      context.with({ functions: [{ ...global, recursive: true }], exits }),
    );
    if (random.oneIn(2)) definitions.push(`(declaim (inline ${global.name}))`);
    if (random.oneIn(2))
      definitions.push(`(declaim (ftype ${global.functionType} ${global.name}))`);
    definitions.push(code`(defun ${global.name} ${body})`);
    context = context.with({ functions: [global] });
  }

  const parameters = random.several(2, 4, () => context.variable());
  const inner = context.bind(...parameters).with({ depth: 3 + random.below(3) });
  const [last] = inner.scope.functions;
  const body = [
    context.declare(parameters),
    last
      ? code`(note (catch :outermost (${last.name} ${last.args(context.bind(...parameters))})))`
      : "",
    seed % 100 === 50
      ? unrolledLoop(inner)
      : inner.body(random.oneIn(4) ? OBJECT : anyType(random)),
  ];
  const names = parameters.map(({ name }) => name);
  const args = () => parameters.map(({ type }) => literal(random, type));
  // A form outside any function is compiled for size, which is another path.
  const runs = random.oneIn(10)
    ? code`(observe ${safe ? "t" : "nil"} ((lambda (${names}) ${policy} ${body}) ${args()}))`
    : code`(observe-calls ${safe ? "t" : "nil"} (lambda (${names}) ${policy} ${body}) '(${Array.from({ length: ARGUMENT_SETS }, () => code`(${args()})`)}))`;
  return code`(progn ${definitions} ${runs})`;
}
