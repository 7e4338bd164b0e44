/** IF, OR and CASE. */
import { Character } from "../../objects/character.ts";
import type { Node, NodeOf } from "../tree.ts";
import { deliver, emit, emitAs, emitNames, emitTo } from "./emit.ts";
import type { Emitter, Lines } from "./emitter.ts";
import {
  computed,
  type Destination,
  type Expression,
  fixed,
  negation,
  type Representation,
} from "./expression.ts";
import { T } from "../../objects/symbol.ts";

const SINGLE_STATEMENT = /^(?!const |let |if )[^;]*;$/;

function branch(out: Emitter, test: string, then: () => void, otherwise: () => void): void {
  if (test === "true") return then();
  if (test === "false") return otherwise();
  const [first, second] = [out.capture(then), out.capture(otherwise)];
  // The arm that leaves comes first, and then needs no `else`.
  const swap = first.lines.length === 0 || (second.ended && !first.ended);
  const [condition, early, late] = swap ? [negation(test), second, first] : [test, first, second];
  const statements = early.lines.filter((line) => line.length > 0);
  const [only] = statements;
  const simple = statements.length === 1 && typeof only === "string" && SINGLE_STATEMENT.test(only);
  if (statements.length === 0) out.line(`${test};`);
  else if (simple && (early.ended || late.lines.length === 0))
    out.line(`if (${condition}) ${only}`);
  else out.braced(`if (${condition})`, () => out.append(early));
  if (early.ended) out.append(late);
  else if (late.lines.length > 0) out.braced("else", () => out.append(late));
}

export function emitIf(out: Emitter, node: NodeOf<"if">, destination: Destination): void {
  branch(
    out,
    emitAs(out, node.test, "boolean"),
    () => emitTo(out, node.then, destination),
    () => emitTo(out, node.otherwise, destination),
  );
}

/** An IF as `?:`, where neither branch needs statements. */
export function emitConditional(
  out: Emitter,
  node: NodeOf<"if">,
  representation: Representation,
): Expression {
  const test = emitAs(out, node.test, "boolean");
  if (test === "true" || test === "false") {
    return emit(out, test === "true" ? node.then : node.otherwise, representation);
  }
  const [then, otherwise] = [node.then, node.otherwise].map((arm) =>
    out.capture(() => emitAs(out, arm, representation)),
  );
  if (then.lines.length === 0 && otherwise.lines.length === 0) {
    let code = `(${test} ? ${then.result} : ${otherwise.result})`;
    if (otherwise.result === "false") code = `(${test} && ${then.result})`;
    else if (then.result === "true") code = `(${test} || ${otherwise.result})`;
    return computed(code, representation);
  }
  const name = out.newName("V");
  const assign = (arm: typeof then): void => {
    out.append(arm);
    if (!arm.ended) out.line(`${name} = ${arm.result};`);
  };
  out.line(`let ${name};`);
  branch(
    out,
    test,
    () => assign(then),
    () => assign(otherwise),
  );
  return fixed(name, representation);
}

export function emitDisjunction(out: Emitter, node: NodeOf<"or">): Expression {
  const then: Node = { kind: "constant", value: T };
  return emitConditional(
    out,
    { kind: "if", test: node.first, then, otherwise: node.second },
    "boolean",
  );
}

export function emitOr(out: Emitter, node: NodeOf<"or">, destination: Destination): void {
  const first = { ...emitNames(out, [node.first])[0], setsRegisters: false };
  branch(
    out,
    out.convert(first, "boolean"),
    () => deliver(out, first, destination),
    () => emitTo(out, node.second, destination),
  );
}

function declares(line: string | Lines): boolean {
  return typeof line === "string" ? /^(?:const|let) /.test(line) : line.some(declares);
}

export function emitCase(out: Emitter, node: NodeOf<"case">, destination: Destination): void {
  const key = out.object(emitNames(out, [node.key])[0]);
  // V8 makes a jump table of small integers.
  const byCode = node.clauses.every(({ keys }) => keys.every((item) => item instanceof Character));
  const selector = byCode ? `${key} instanceof Character ? (${key}).code : -1` : key;
  const clause = (head: string, body: Node): void => {
    const arm = out.capture(() => {
      emitTo(out, body, destination);
      if (body !== node.otherwise) out.jump("break;");
    });
    if (arm.lines.some(declares)) return out.braced(head, () => out.append(arm));
    out.line(head);
    out.append(arm);
  };
  out.braced(`switch (${selector})`, () => {
    for (const { keys, body } of node.clauses) {
      const tests = keys.map((item) => (byCode && item instanceof Character ? item.code : item));
      clause(tests.map((item) => `case ${out.literal(item)}:`).join(" "), body);
    }
    clause("default:", node.otherwise);
  });
  out.frame.ended = destination.kind === "return";
}
