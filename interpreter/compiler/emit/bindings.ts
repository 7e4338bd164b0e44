/** Special variables, bound as `runtime/bindings.ts` describes. */
import type { LispSymbol } from "../../objects/symbol.ts";
import { moduleDefining } from "../../runtime/autoload.ts";
import type { NodeOf } from "../tree.ts";
import { emitAs, emitNames, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import { computed, type Destination, type Expression } from "./expression.ts";

/** The symbol's value or `undefined`, after loading any module that will give it its first one. */
function currentValue(out: Emitter, symbol: LispSymbol): string {
  const name = out.literal(symbol);
  return moduleDefining(symbol, "VARIABLE") ? `valueIfBound(${name})` : `${name}.value`;
}

export function emitSpecial(out: Emitter, { symbol, position }: NodeOf<"special">): Expression {
  const name = out.literal(symbol);
  const call = out.at(position, `symbolValue(${name})`);
  return computed(out.frame.compact ? call : `((t = ${name}.value) !== undefined ? t : ${call})`);
}

export function emitSpecialAssignment(out: Emitter, node: NodeOf<"assignSpecial">): Expression {
  if (moduleDefining(node.symbol, "VARIABLE")) out.line(`${currentValue(out, node.symbol)};`);
  return computed(`(${out.literal(node.symbol)}.value = ${emitAs(out, node.value, "object")})`);
}

function unbinding(outer: string): string {
  return `if (specials.innermost !== ${outer}) unbindTo(${outer});`;
}

export function emitSpecialBindings(
  out: Emitter,
  node: NodeOf<"bindSpecials">,
  destination: Destination,
): void {
  const values = emitNames(
    out,
    node.bindings.map(({ value }) => value),
  );
  const bindings = node.bindings.map(({ symbol }, index) => ({
    name: out.literal(symbol),
    saved: out.hold(computed(currentValue(out, symbol))).code,
    value: out.object(values[index]),
  }));
  const outer = out.hold(computed("specials.innermost")).code;
  out.protect(() => {
    for (const { name, value } of bindings) out.line(`bindSpecial(${name}, ${value});`);
    emitTo(out, node.body, destination);
  });
  out.braced("finally", () => {
    for (const { name, saved } of bindings) out.line(`${name}.value = ${saved};`);
    out.line(unbinding(outer));
  });
}

export function emitProgv(out: Emitter, node: NodeOf<"progv">, destination: Destination): void {
  const lists = emitNames(out, [node.symbols, node.values]).map((list) => out.object(list));
  const saved = out.newName("SAVED");
  const outer = out.hold(computed("specials.innermost")).code;
  out.line(`const ${saved} = ${out.at(node.position, `bindDynamically(${lists.join(", ")})`)};`);
  out.protect(() => emitTo(out, node.body, destination));
  out.line(
    `finally { for (let at = ${saved}.length - 1; at >= 0; at--) ${saved}[at].symbol.value = ${saved}[at].value; ${unbinding(outer)} }`,
  );
}
