/** Functions with every kind of lambda list, and calls of them. */
import { code, type Piece, type Type } from "./code.ts";
import type { Callable, Context, Maker, Variable } from "./context.ts";
import { anyType, isSubtype, OBJECT } from "./types.ts";

interface Signature extends Callable {
  /** A true FTYPE of it. */
  readonly functionType: string;
  /** The lambda list, declarations and body. */
  define(context: Context, block?: boolean): Piece;
}

export function signature(c: Context, name: string, type: Type): Signature {
  const { random } = c;
  const plain = !random.oneIn(3);
  const variables = (most: number) => random.several(0, most, () => c.variable());
  const required = variables(3);
  const [optional, keys, aux] = [2, 2, 1].map((most) =>
    plain || random.oneIn(2) ? [] : variables(most),
  );
  const rest = !plain && random.oneIn(3) ? c.variable(OBJECT) : undefined;

  const args = (caller: Context): Piece[] => {
    const given = optional.slice(0, random.below(optional.length + 2));
    const positional = [...required, ...given].map((variable) => caller.stored(variable.type));
    if (given.length < optional.length) return positional;
    if (keys.length === 0)
      return [...positional, ...random.several(0, rest ? 2 : 0, () => caller.stored(OBJECT))];
    const pairs = random.several(0, 3, () => {
      if (random.oneIn(8)) return ":allow-other-keys t :other 1";
      const key = random.pick(keys);
      return code`${random.oneIn(6) ? `(call #'identity :${key.name})` : `:${key.name}`} ${caller.stored(key.type)}`;
    });
    return [...positional, ...pairs];
  };

  const define = (outer: Context, block = true): Piece => {
    let inner = outer.bind(...required);
    const defaulted = (marker: string, list: Variable[]): Piece =>
      list.map((variable, index) => {
        const initial = inner.form(variable.type);
        const supplied = marker !== "&aux" && random.oneIn(2) ? [c.variable(OBJECT)] : [];
        inner = inner.bind(...supplied, variable);
        return code`${index === 0 ? marker : ""} (${variable.name} ${initial} ${supplied.map((one) => one.name)})`;
      });
    const list = [required.map((variable) => variable.name), defaulted("&optional", optional)];
    if (rest) list.push(`&rest ${rest.name}`);
    if (rest) inner = inner.bind(rest);
    list.push(defaulted("&key", keys), defaulted("&aux", aux));
    if (block)
      inner = inner.with({ exits: [...inner.scope.exits, { head: `return-from ${name}`, type }] });
    const targets = inner.scope.functions.filter(
      (one) => one.recursive && isSubtype(one.type, type),
    );
    let body = inner.body(type);
    if (targets.length > 0 && !random.oneIn(3)) {
      const tailCall = () => {
        const target = random.pick(targets.slice(-4));
        return code`(${target.name} ${target.args(inner)})`;
      };
      const [effects, result] = body as Piece[];
      const early =
        block && random.oneIn(3)
          ? code`(when (and (spend) (spend)) (return-from ${name} ${tailCall()}))`
          : "";
      body = [effects, early, code`(if (spend) ${tailCall()} ${result})`];
    }
    if (rest && random.oneIn(2)) body = [`(note (apply #'list 0 ${rest.name}))`, body];
    return code`(${list}) ${c.declare([...required, ...optional, ...keys, ...aux])} ${body}`;
  };
  const parameters = [...required.map((one) => one.type.specifier), plain ? "" : "&rest t"];
  return {
    name,
    type,
    args,
    define,
    functionType: `(function (${parameters.join(" ")}) ${type.specifier})`,
  };
}

function callOf(c: Context, target: Callable, type: Type): Piece {
  const { name } = target;
  const args = target.args(c);
  const call = c.random.oneIn(3)
    ? c.random.pick([
        code`(funcall #'${name} ${args})`,
        code`(call #'${name} ${args})`,
        code`(apply #'${name} ${args.slice(0, 1)} (list ${args.slice(1)}))`,
        code`(multiple-value-call #'${name} (values ${args.slice(0, 1)}) (values ${args.slice(1)}))`,
      ])
    : code`(${name} ${args})`;
  return target.recursive ? code`(if (spend) ${call} ${c.leaf(type)})` : call;
}

const call: Maker = (c, type) => {
  const targets = c.scope.functions.filter((target) => isSubtype(target.type, type));
  return targets.length === 0 ? undefined : callOf(c, c.random.pick(targets), type);
};

const localFunctions: Maker = (c, type) => {
  const result = type.family === "effect" ? OBJECT : type;
  const locals = c.random.several(1, c.random.oneIn(3) ? 4 : 2, (index) =>
    signature(c, c.name("local"), index === 0 || c.random.oneIn(2) ? result : anyType(c.random)),
  );
  const visible = (recursive: boolean) =>
    c.with({
      functions: [...c.scope.functions, ...locals.map((local) => ({ ...local, recursive }))],
    });
  const recursive = c.random.oneIn(2);
  const definitions = locals.map(
    (local) => code`(${local.name} ${local.define(recursive ? visible(true) : c)})`,
  );
  const inline = c.random.oneIn(3) ? `(declare (inline ${locals[0].name}))` : "";
  const inner = visible(false);
  const body = c.random.oneIn(3) ? inner.body(type) : callOf(inner, locals[0], type);
  return code`(${recursive ? "labels" : "flet"} (${definitions}) ${inline} ${body})`;
};

const lambdaCall: Maker = (c, type) => {
  const lambda = signature(c, "lambda", type);
  return code`(${c.random.pick(["", "funcall", "call"])} (lambda ${lambda.define(c, false)}) ${lambda.args(c)})`;
};

export const FUNCTION_MAKERS: Maker[] = [
  call,
  call,
  call,
  localFunctions,
  localFunctions,
  lambdaCall,
];
