/** Forms that bind, assign, branch, loop and leave. */
import { bindBitVectors } from "./bits.ts";
import { code, type Piece, type Type } from "./code.ts";
import type { Context, Maker, Variable } from "./context.ts";
import * as types from "./types.ts";
import { bindStrings } from "./strings.ts";
import { EFFECT, INDEX, INTEGER, OBJECT } from "./types.ts";

export const SPECIALS: Variable[] = [
  { name: "*integer*", type: INTEGER },
  { name: "*double*", type: types.DOUBLE },
  { name: "*object*", type: OBJECT },
];

const SLOTS: Variable[] = [
  { name: "word", type: types.WORD },
  { name: "long", type: types.LONG_WORDS[0] },
  { name: "count", type: types.FIXNUM },
  { name: "double", type: types.DOUBLE },
  { name: "single", type: types.SINGLE },
  { name: "object", type: OBJECT },
];

function place(c: Context, type: Type): Variable | undefined {
  const places = c.scope.variables.filter((one) => !one.fixed && types.isSubtype(one.type, type));
  return places.length === 0
    ? undefined
    : c.random.pick(c.random.oneIn(2) ? places.slice(-3) : places);
}

const bindVariables: Maker = (c, type) => {
  const sequential = c.random.oneIn(2);
  const variables: Variable[] = [];
  const bindings = c.random.several(1, 3, () => {
    const old = c.random.pick(c.scope.variables);
    const shadows = c.random.oneIn(4) && /^[v*]/.test(old.name) && !variables.includes(old);
    const variable = shadows ? old : c.variable();
    const from = sequential ? c.bind(...variables) : c;
    variables.push(variable);
    return code`(${variable.name} ${from.form(variable.type)})`;
  });
  const inner = c.bind(...variables);
  const body = c.random.oneIn(2) ? inner.form(type) : inner.body(type);
  return code`(${sequential ? "let*" : "let"} (${bindings}) ${c.declare(variables)} ${body})`;
};

const bindValues: Maker = (c, type) => {
  const rounds = c.random.oneIn(2);
  const variables = c.random.several(2, rounds ? 2 : 4, () =>
    c.variable(rounds ? INTEGER : undefined),
  );
  let values: Piece = code`(values ${variables.map((variable) => c.form(variable.type))})`;
  if (rounds)
    values = code`(${c.random.word("floor truncate ceiling round")} ${c.form(INTEGER)} ${c.form(INTEGER)})`;
  else if (c.random.oneIn(2))
    values = code`(${c.random.word("multiple-value-prog1 unwind-protect")} ${values} ${c.form(EFFECT)})`;
  const names = [...variables, c.variable(OBJECT)];
  return code`(multiple-value-bind (${names.map(({ name }) => name)}) ${values} ${c.declare(variables)} ${c.bind(...names).body(type)})`;
};

const bindArray: Maker = (c, type) => {
  const element = types.anyType(c.random);
  const name = c.name("array");
  const dimensions = c.random.pick(["(4)", "(4)", "(17)", "(17)", "(4 4)", "(5 4)", "(4 4 4)"]);
  const rank = dimensions.split(" ").length;
  const index = { name: c.name("index"), type: INDEX };
  const places = [index.name, c.random.below(4)].map((subscript) => ({
    name: `(aref ${name} ${subscript}${` ${index.name}`.repeat(rank - 1)})`,
    type: element,
  }));
  const declaration = c.random.oneIn(2)
    ? `(declare (type (simple-array ${element.specifier} ${dimensions}) ${name}))`
    : "";
  const size = rank === 1 ? dimensions.slice(1, -1) : `'${dimensions}`;
  const made = code`(make-array ${size} :element-type '${element.specifier} :initial-element ${c.form(element)})`;
  const array =
    rank === 1 && c.random.oneIn(3) ? code`(shuffled ${made} ${c.form(element)})` : made;
  return code`(let ((${name} ${array}) (${index.name} ${c.form(INDEX)})) ${declaration} ${c.bind(index, ...places).body(type)})`;
};

/** TYPECASE of a variable that its clauses use, which narrows that variable. */
const narrowVariable: Maker = (c, type) => {
  const variable = c.variable(OBJECT);
  const clause = (narrow: Type): Piece =>
    code`(${narrow.specifier} ${c.bind({ ...variable, type: narrow, fixed: true }).body(type)})`;
  const tested = c.random.several(1, 2, () => types.anyType(c.random));
  // Other Lisps have longer fixnums.
  const clauses = tested.filter((one) => one !== types.FIXNUM && one !== OBJECT).map(clause);
  return code`(let ((${variable.name} (call #'identity ${c.stored(c.random.pick(tested))}))) (typecase ${variable.name} ${clauses} ${clause(OBJECT)}))`;
};

const bindStructure: Maker = (c, type) => {
  const name = c.name("record");
  const given = c.random.several(0, 3, () => c.random.pick(SLOTS));
  const args = [...new Set(given)].map((slot) => code`:${slot.name} ${c.form(slot.type)}`);
  const places = SLOTS.map((slot) => ({ ...slot, name: `(record-${slot.name} ${name})` }));
  return code`(let ((${name} (make-record ${args}))) ${c.bind(...places).body(type)})`;
};

const bindFloatVector: Maker = (c, type) => {
  const name = c.name("pair");
  const places = ["x", "y"].map((slot) => ({ name: `(pair-${slot} ${name})`, type: types.DOUBLE }));
  return code`(let ((${name} (make-pair :x ${c.form(types.DOUBLE)}))) ${c.bind(...places).body(type)})`;
};

const bindSequence: Maker = (c, type) => {
  const element = types.anyType(c.random);
  const name = c.name("sequence");
  const [maker, ...places] = c.random.pick([
    ["list", `(car ${name})`, `(second ${name})`, `(nth 1 ${name})`, `(elt ${name} 0)`],
    ["cons", `(first ${name})`, `(cdr ${name})`],
    ["vector", `(svref ${name} 0)`, `(aref ${name} 0)`, `(elt ${name} (1- (length ${name})))`],
  ]);
  const inner = c.bind(...places.map((place) => ({ name: place, type: element })));
  return code`(let ((${name} (${maker} ${c.form(element)} ${c.form(element)}))) ${inner.body(type)})`;
};

const assign: Maker = (c, type) => {
  const target = place(c, type);
  return target && code`(setf ${target.name} ${c.stored(target.type)})`;
};

/** Operands that read and assign one place, some through variables that are used just once. */
const overlap: Maker = (c, type) => {
  const target = type.range || type.family === "effect" ? undefined : place(c, type);
  if (target === undefined) return undefined;
  const change = () => code`(setf ${target.name} ${c.stored(target.type)})`;
  const operand = () =>
    c.random.pick([() => target.name, change, () => code`(call (lambda () ${change()}))`])();
  const names = c.random.several(0, 2, () => c.name("once"));
  const operands = [...names, operand(), operand()];
  const [left, right, ...others] = [...operands.splice(c.random.below(3), 1), ...operands];
  const operator = () => (type === OBJECT ? "list" : c.random.word("+ - -"));
  const body = others.reduce(
    (form, next) => code`(${operator()} ${form} ${next})`,
    code`(${operator()} ${left} ${right})`,
  );
  return code`(let (${names.map((name) => code`(${name} ${operand()})`)}) ${body})`;
};

function withExit(c: Context, head: string, type: Type): Context {
  return c.with({ exits: [...c.scope.exits, { head, type }] });
}

const leave: Maker = (c, type) => {
  const { exits, jumps } = c.scope;
  if (exits.length + jumps.length === 0) return undefined;
  const exit = exits[c.random.below(exits.length + jumps.length)];
  const form = exit ? code`(${exit.head} ${c.form(exit.type)})` : c.random.pick(jumps);
  const test = exit ? c.form(OBJECT) : "(spend)";
  return code`(if ${test} ${c.random.oneIn(3) ? code`(call (lambda () ${form}))` : form} ${c.form(type)})`;
};

const handle: Maker = (c, type) => {
  const inner = withExit(c, "fail", OBJECT);
  if (c.random.oneIn(3)) {
    return code`(handler-bind ((trouble (lambda (condition) (note (trouble-datum condition)) ${c.with({ exits: c.scope.exits.filter(({ head }) => head.startsWith("return")) }).form(EFFECT)}))) ${inner.body(type)})`;
  }
  const caught = c.program.safe ? c.random.word("trouble error arithmetic-error") : "trouble";
  return code`(handler-case (progn ${inner.body(type)}) (${caught} () ${c.form(type)}))`;
};

/** A value of unknown type, which a branch uses as one of the type that its test has shown. */
const narrow: Maker = (c, type) => {
  const tested = { ...c.variable(), fixed: true };
  const { name } = tested;
  const specifier = tested.type.specifier.replace(
    "fixnum",
    "(integer -9007199254740991 9007199254740991)",
  );
  const [test, other] = [`(typep ${name} '${specifier})`, c.bind({ ...tested, type: OBJECT })];
  const [passed, failed] = [c.bind(tested).form(type), other.form(type)];
  const branches = c.random.pick([
    () => code`(if ${test} ${passed} ${failed})`,
    () => code`(if (and ${name} ${test} ${other.form(OBJECT)}) ${passed} ${failed})`,
    () => code`(cond ((or (consp ${name}) (not ${test})) ${failed}) (t ${passed}))`,
    () => code`(cond ((atom ${name}) ${failed}) (t (note (cdr ${name})) ${other.form(type)}))`,
  ])();
  return code`(let ((${name} (call 'identity ${c.form(c.random.pick([tested.type, tested.type, OBJECT]))}))) ${branches})`;
};

export const CONTROL_MAKERS: Maker[] = [
  narrow,
  bindVariables,
  bindVariables,
  bindVariables,
  bindValues,
  bindArray,
  narrowVariable,
  bindBitVectors,
  bindStrings,
  (c, type) => (c.random.oneIn(4) ? bindFloatVector : bindStructure)(c, type),
  bindSequence,
  overlap,
  overlap,
  assign,
  assign,
  leave,
  leave,
  leave,
  handle,
  (c, type) => code`(if ${c.form(OBJECT)} ${c.form(type)} ${c.form(type)})`,
  (c, type) => code`(or (and ${c.form(OBJECT)} ${c.form(type)}) ${c.form(type)})`,
  (c, type) => {
    const keyType = c.random.pick([INDEX, INDEX, INTEGER, OBJECT]);
    const key = () => types.literal(c.random, keyType);
    const clauses = c.random.several(
      1,
      3,
      () => code`((${c.random.several(1, 2, key)}) ${c.form(type)})`,
    );
    return code`(case ${c.form(keyType)} ${clauses} (t ${c.form(type)}))`;
  },
  (c, type) => code`(progn ${c.body(type)})`,
  (c, type) =>
    code`(${c.random.word("prog1 multiple-value-prog1 unwind-protect unwind-protect")} ${c.form(type)} ${c.form(EFFECT)})`,
  (c, type) => code`(the ${type.specifier} ${c.form(type)})`,
  (c, type) => code`(note ${c.form(type)})`,
  (c, type) => code`(values ${c.form(type)} ${c.random.several(0, 2, () => c.form(OBJECT))})`,
  (c, type) => {
    const name = c.name("block");
    return code`(block ${name} ${withExit(c, `return-from ${name}`, type).body(type)})`;
  },
  (c, type) => {
    const tag = c.name(":tag");
    return code`(catch ${tag} ${withExit(c, `throw ${tag}`, type).body(type)})`;
  },
  (c, type) => {
    const special = c.random.pick(SPECIALS);
    return code`(progv '(${special.name}) (list ${c.form(special.type)}) ${c.form(type)})`;
  },
];

const tagbody: Maker = (c) => {
  const tags = c.random.several(1, 5, () => c.name("tag"));
  const inner = c.with({ jumps: [...c.scope.jumps, ...tags.map((tag) => `(go ${tag})`)] });
  const jump = () => c.random.pick(["", `(when (spend) (go ${c.random.pick(tags)}))`]);
  return code`(tagbody ${jump()} ${tags.map((tag) => [tag, inner.form(EFFECT), jump()])})`;
};

const loop: Maker = (c) => {
  const counter = { ...c.variable(INTEGER), fixed: true };
  const inner = c.bind(counter);
  const start = types.edgeInteger(c.random);
  const body = () => inner.body(EFFECT);
  const stepped = c.variable();
  return c.random.pick([
    () => code`(dotimes (${counter.name} ${c.form(INDEX)}) ${body()})`,
    () =>
      code`(loop for ${counter.name} from ${start} ${c.random.pick([`to ${start + 2n}`, `above ${start - 5n} by 2`])} do ${body()})`,
    () => code`(dolist (${counter.name} (list ${c.form(INTEGER)} ${c.form(INTEGER)})) ${body()})`,
    () => code`(mapc (lambda (${counter.name}) ${body()}) (list ${c.form(INTEGER)} ${start}))`,
    () =>
      code`(${c.random.word("do do*")} ((${counter.name} ${start} (1+ ${counter.name})) (${stepped.name} ${c.form(stepped.type)} ${inner.bind(stepped).stored(stepped.type)})) ((> ${counter.name} ${start + 2n}) (note ${stepped.name})) ${c.declare([stepped])} ${inner.bind(stepped).body(EFFECT)})`,
    () =>
      code`(note (loop for ${counter.name} from ${start} repeat 3 ${c.random.word("sum maximize minimize collect count")} ${inner.form(INTEGER)}))`,
  ])();
};

/** A row of statements so long that the compiler cuts it into pieces, as in an unrolled digest. */
export function unrolledLoop(c: Context): Piece {
  const variables = c.random.several(2, 4, () =>
    c.variable(c.random.oneIn(2) ? c.random.pick([types.WORD, ...types.LONG_WORDS]) : undefined),
  );
  const inner = c.bind(...variables).with({ depth: 2 });
  const steps = [
    variables.map(({ name, type }) => code`(setf ${name} ${inner.stored(type)})`),
    c.random.several(0, 2, () => inner.form(EFFECT)),
  ];
  const names = variables.map(({ name }) => name);
  return code`(let (${variables.map(({ name, type }) => code`(${name} ${c.leaf(type)})`)}) ${c.declare(variables)} (unrolled ${steps}) (list ${names}))`;
}

/** With no function, loop, exit or declaration in it, EVAL runs a form without generating code. */
export const DIRECT_MAKERS: Maker[] = [
  assign,
  (c, type) => {
    const variables = c.random.several(1, 2, () => c.variable());
    return code`(${c.random.word("let let*")} (${variables.map((one) => code`(${one.name} ${c.form(one.type)})`)}) ${c.bind(...variables).form(type)})`;
  },
  (c, type) => code`(if ${c.form(OBJECT)} ${c.form(type)} ${c.form(type)})`,
  (c, type) => code`(or (and ${c.form(OBJECT)} ${c.form(type)}) ${c.form(type)})`,
  (c, type) => code`(${c.random.word("prog1 values")} ${c.form(type)} ${c.form(OBJECT)})`,
  (c, type) => code`(note ${c.form(type)})`,
  (c, type) => code`(apply #'call 'identity (list ${c.form(type)}))`,
];

export const EFFECT_MAKERS: Maker[] = [
  tagbody,
  loop,
  loop,
  assign,
  assign,
  leave,
  (c) => code`(note ${c.form(types.anyType(c.random))})`,
  (c) => code`(note ${c.leaf(OBJECT)})`,
  (c) => c.form(OBJECT),
  // The closure runs when the program has ended, so it can leave for nowhere.
  (c) => code`(keep (lambda () ${c.with({ exits: [], jumps: [], functions: [] }).form(OBJECT)}))`,
  (c) => {
    const target = place(c, types.NUMBER);
    if (!target || target.type.range) return undefined;
    return code`(${c.random.word("incf decf")} ${target.name} ${c.stored(target.type)})`;
  },
  (c) => {
    const [first, second] = [place(c, OBJECT), place(c, OBJECT)];
    if (!first || first === second) return undefined;
    if (first.type === second.type) return `(rotatef ${first.name} ${second.name})`;
    return code`(psetf ${first.name} ${c.stored(first.type)} ${second.name} ${c.stored(second.type)})`;
  },
];
