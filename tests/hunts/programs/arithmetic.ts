/** Forms that compute numbers and truth values. */
import { code, type Piece } from "./code.ts";
import type { Context, Maker } from "./context.ts";
import * as types from "./types.ts";
import { DOUBLE, INTEGER, NUMBER, OBJECT, POSITION, REAL, SINGLE } from "./types.ts";

const integer = (c: Context) => c.form(c.random.oneIn(4) ? c.random.pick(types.RANGES) : INTEGER);
const position = (c: Context) =>
  c.random.oneIn(4) ? c.form(POSITION) : types.literal(c.random, POSITION);
const byte = (c: Context) => code`(byte ${position(c)} ${c.random.oneIn(2) ? 0 : position(c)})`;
const float = (c: Context) => c.form(c.random.pick([SINGLE, DOUBLE]));
const ROUNDINGS = "floor floor truncate truncate ceiling round";

function count(c: Context) {
  const type = c.random.pick(types.COUNTS);
  return c.random.oneIn(2) ? c.form(type) : types.literal(c.random, type);
}

function divisor(c: Context) {
  if (c.random.oneIn(3)) return integer(c);
  return c.random.oneIn(2) ? types.powerOfTwo(c.random) : types.edgeInteger(c.random) || 1000000007;
}

/** A nest of the operations whose low bits follow from those of their arguments. */
function modular(c: Context) {
  const part = () => (c.random.oneIn(3) ? modular(c) : integer(c));
  if (c.random.oneIn(4)) return code`(ash ${part()} ${count(c)})`;
  if (c.random.oneIn(8)) return code`(lognot ${part()})`;
  return code`(${c.random.word("+ - * * logand logior logxor")} ${part()} ${part()})`;
}

/** A nest of operations on 64-bit variables, as hashes and generators of random numbers have. */
const onWords: Maker = (c, type) => {
  const variables = c.random.several(1, 2, () => c.variable(c.random.pick(types.LONG_WORDS)));
  const inner = c.bind(...variables);
  const word = () => (c.random.oneIn(4) ? integer(inner) : c.random.pick(variables).name);
  const nest = (): Piece =>
    c.random.pick([
      word,
      word,
      () => code`(ash ${nest()} ${count(inner)})`,
      () => code`(${c.random.word("lognot -")} ${nest()})`,
      () => code`(ldb ${byte(inner)} ${nest()})`,
      () => code`(${c.random.word("+ - * logand logior logxor logandc2")} ${nest()} ${word()})`,
      () =>
        code`(if (${c.random.word("< > <= >= = /= eql logtest")} ${word()} ${word()}) ${nest()} ${word()})`,
    ])();
  const steps = variables.map(({ name, type: { range } }) => {
    const masked = code`(logand ${nest()} ${range[1]})`;
    return code`(note (setf ${name} ${range[0] < 0 ? code`(- ${masked} ${range[1]} 1)` : masked}))`;
  });
  const uses = [
    code`(note (${c.random.word("logcount oddp evenp")} ${word()}))`,
    code`(note (logbitp ${position(inner)} ${word()}))`,
    code`(note (${c.random.word("mod rem")} ${nest()} ${divisor(inner)}))`,
  ];
  const declarations = variables.map(({ name, type }) => `(type ${type.specifier} ${name})`);
  return code`(let (${variables.map(({ name, type }) => code`(${name} ${c.form(type)})`)}) (declare ${declarations}) ${steps} ${c.random.pick(uses)} ${type === INTEGER ? nest() : inner.form(type)})`;
};

export const INTEGER_MAKERS: Maker[] = [
  onWords,
  modular,
  modular,
  (c) =>
    code`(${c.random.word("+ - * min max logand logior logxor")} ${integer(c)} ${integer(c)} ${c.random.several(0, 2, () => c.leaf(INTEGER))})`,
  (c) =>
    code`(${c.random.word("- 1+ 1- abs lognot signum integer-length logcount + *")} ${integer(c)})`,
  (c) =>
    code`(${c.random.word("gcd logandc1 logandc2 logeqv lognand logorc2")} ${integer(c)} ${integer(c)})`,
  (c) => code`(${c.random.word(`${ROUNDINGS} mod mod rem rem`)} ${integer(c)} ${divisor(c)})`,
  (c) => code`(nth-value 1 (${c.random.word(ROUNDINGS)} ${integer(c)} ${divisor(c)}))`,
  (c) => code`(values (${c.random.word(ROUNDINGS)} ${c.form(REAL)}))`,
  (c) => code`(logand ${modular(c)} ${types.powerOfTwo(c.random) - 1n})`,
  (c) => code`(${c.random.word("low-32 low-32 low-64 modulo-48")} ${modular(c)})`,
  (c) => code`(mod ${modular(c)} ${divisor(c)})`,
  (c) =>
    code`(ldb (byte 32 0) (ash ${c.form(types.WORD)} (wrap ${c.leaf(INTEGER)} ${c.random.pick(["-33 -30", "30 33"])})))`,
  (c) => code`(mod (+ (* ${integer(c)} ${integer(c)}) ${integer(c)}) ${divisor(c)})`,
  (c) => code`(ash ${integer(c)} ${count(c)})`,
  (c) => code`(${c.random.word("ldb ldb mask-field")} ${byte(c)} ${integer(c)})`,
  (c) => code`(dpb ${integer(c)} ${byte(c)} ${integer(c)})`,
  (c) => code`(expt ${integer(c)} ${c.form(types.INDEX)})`,
  (c) => c.form(c.random.pick(types.RANGES)),
];

/** Ways to bring any integer into a range. */
export const RANGE_MAKERS: Maker[] = [
  (c, { range: [low, high] }) => code`(max ${low} (min ${integer(c)} ${high}))`,
  (c, { range: [low, high] }) => code`(wrap ${integer(c)} ${low} ${high})`,
  (c, { range: [low, high] }) => code`(+ ${low} (mod ${modular(c)} ${high - low + 1n}))`,
  (c, { range: [low, high] }) =>
    low > 0 || high < 0 ? undefined : code`(logand ${high} ${modular(c)})`,
  (c, { range: [low, high] }) =>
    low > 0 || high < 1
      ? undefined
      : code`(ldb (byte ${(high + 1n).toString(2).length - 1} 0) ${modular(c)})`,
  (c, { range: [low, high] }) =>
    high < 1 || low > -high ? undefined : code`(rem ${integer(c)} ${high})`,
];

export const FLOAT_MAKERS: Maker[] = [
  (c, type) =>
    code`(${c.random.word("+ - * /")} ${c.form(type)} ${c.form(type)} ${c.random.several(0, 1, () => c.leaf(type))})`,
  (c, type) => {
    const other = c.form(
      c.random.pick(type === DOUBLE ? [REAL, SINGLE, INTEGER] : [INTEGER, types.FIXNUM]),
    );
    const args = c.random.oneIn(2) ? [c.form(type), other] : [other, c.form(type)];
    return code`(${c.random.word("+ - * /")} ${args})`;
  },
  (c, type) => code`(${c.random.word("- abs 1+ 1- / signum")} ${c.form(type)})`,
  (c, type) => code`(${c.random.word("min max")} ${c.form(type)} ${c.form(type)})`,
  (c, type) =>
    code`(+ (${c.random.word("ffloor ftruncate fceiling")} ${c.form(type)}) ${c.leaf(type)})`,
  (c, type) => code`(sqrt (abs ${c.form(type)}))`,
  (c, type) => code`(float ${c.form(REAL)} ${c.leaf(type)})`,
  (c, type) => code`(coerce ${c.form(REAL)} '${type.specifier})`,
];

export const COMPLEX_MAKERS: Maker[] = [
  (c, type) => code`(${c.random.word("+ - *")} ${c.form(type)} ${c.form(type)})`,
  (c, type) => {
    const double = type === types.COMPLEXES[1];
    const other = c.form(c.random.pick([SINGLE, INTEGER, types.INDEX, double ? DOUBLE : SINGLE]));
    if (c.random.oneIn(2)) return code`(${c.random.word("+ *")} ${other} ${c.form(type)})`;
    return code`(${c.random.word("+ - *")} ${c.form(type)} ${other})`;
  },
  (c, type) => code`(/ ${c.form(type)} ${c.random.word("2 -3 0.7")})`,
  (c, type) => code`(${c.random.word("- conjugate")} ${c.form(type)})`,
  (c, type) =>
    code`(complex ${c.form(type === types.COMPLEXES[0] ? SINGLE : DOUBLE)} ${c.form(SINGLE)})`,
];

export const REAL_MAKERS: Maker[] = [
  (c) => code`(${c.random.word("realpart imagpart")} ${c.form(c.random.pick(types.COMPLEXES))})`,
  (c, type) => c.form(c.narrower(type)),
  (c, type) => c.form(c.narrower(type)),
  (c, type) => code`(${c.random.word("+ - *")} ${c.form(type)} ${c.form(type)})`,
  (c, type) => code`(${c.random.word("+ - *")} ${float(c)} ${c.form(type)})`,
  (c, type) => code`(${c.random.word("- 1+ 1-")} ${c.form(type)})`,
  (c) => code`(${c.random.word("/ / min max")} ${c.form(REAL)} ${c.form(REAL)})`,
  (c) => code`(${c.random.word("abs float rational")} ${c.form(REAL)})`,
  (c) => code`(${c.random.word("mod rem")} (/ ${integer(c)} 6) ${divisor(c)})`,
  (c) => code`(${c.random.word("realpart imagpart")} ${c.form(NUMBER)})`,
];

function specifier(c: Context): string {
  const one = () => types.anyType(c.random).specifier;
  return c.random
    .pick([
      one(),
      `(or ${one()} ${one()})`,
      `(and ${one()} (not ${one()}))`,
      `(integer ${types.edgeInteger(c.random)})`,
      `(integer cl:* (${types.edgeInteger(c.random)}))`,
      `(eql ${types.literal(c.random, REAL)})`,
      c.random.pick([
        "(double-float 0.5d0)",
        "(single-float cl:* (1.0))",
        "(real -1 1)",
        "(or null cl:float)",
      ]),
      c.random.word(
        "null symbol boolean ratio rational cl:float complex character list atom keyword",
      ),
    ])
    .replaceAll("fixnum", "(signed-byte 54)");
}

export const OBJECT_MAKERS: Maker[] = [
  (c, type) => c.form(c.narrower(type)),
  (c) =>
    code`(${c.random.word("= /= < > <= >=")} ${c.form(REAL)} ${c.form(REAL)} ${c.random.several(0, 1, () => c.leaf(REAL))})`,
  (c) => code`(${c.random.word("= /= < > <= >= eql logtest")} ${integer(c)} ${integer(c)})`,
  (c) => code`(${c.random.word("= < >= eql")} ${float(c)} ${c.form(REAL)})`,
  (c) => code`(${c.random.word("= /=")} ${c.form(NUMBER)} ${c.form(NUMBER)})`,
  (c) => code`(${c.random.word("zerop plusp minusp")} ${c.form(REAL)})`,
  (c) => code`(${c.random.word("evenp oddp")} ${integer(c)})`,
  (c) => code`(logbitp ${position(c)} ${integer(c)})`,
  (c) => code`(${c.random.word("eql equal equalp")} ${c.form(OBJECT)} ${c.form(OBJECT)})`,
  (c) => code`(eq ${c.form(OBJECT)} ${c.random.word("nil t :a")})`,
  (c) =>
    code`(${c.random.word("not null integerp floatp realp numberp symbolp consp list")} ${c.form(OBJECT)})`,
  (c) => code`(typep ${c.form(c.narrower(OBJECT))} '${specifier(c)})`,
  (c) =>
    code`(typecase ${c.form(OBJECT)} (${specifier(c).replace(/^t$/, "atom")} ${c.form(OBJECT)}) (t ${c.form(OBJECT)}))`,
  (c) =>
    code`(${c.random.word("and or and or when unless")} ${c.random.several(1, 3, () => c.form(OBJECT))})`,
  (c) => code`(values ${c.random.several(0, 3, () => c.form(OBJECT))})`,
  (c) => code`(multiple-value-list ${c.form(OBJECT)})`,
  (c) => code`(multiple-value-call #'list ${c.form(OBJECT)} ${c.form(OBJECT)})`,
  // These signal for an argument of the wrong type.
  (c) =>
    code`(${c.random.word("1+ abs lognot car cdr evenp zerop length floor float")} (tame ${c.leaf(OBJECT)}))`,
  (c) => code`(${c.random.word("+ * < logand max")} ${c.leaf(OBJECT)} ${c.leaf(OBJECT)})`,
];
