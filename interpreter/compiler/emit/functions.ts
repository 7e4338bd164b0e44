/** Function objects, and calls of functions by name. */
import { entryCode, keywordCode } from "../../runtime/entry-points.ts";
import type { FunctionName } from "../../runtime/functions.ts";
import { mangleFunctionName } from "../../runtime/mangling.ts";
import { isSelfCall } from "../analyse/control-flow.ts";
import { compilation } from "../compilation.ts";
import type { Lambda, LocalFunction, NodeOf, Variable } from "../tree.ts";
import { deliver, emitNames, emitOperands, emitTo } from "./emit.ts";
import { type Emitter, declareScratch, Frame, joinLines } from "./emitter.ts";
import { computed, type Destination, type Expression, lispCall, RETURN } from "./expression.ts";
import { emitExitEntry, invitesExit, passingExit } from "./leaving.ts";
import { emitVariable, nameVariable } from "./variables.ts";

type NamedCall = NodeOf<"localCall" | "globalCall">;

export function localName(out: Emitter, local: LocalFunction): string {
  let name = out.functions.get(local);
  if (name === undefined) out.functions.set(local, (name = out.variableName(local.name)));
  return name;
}

function positionalParameters({ required, optional }: Lambda): Variable[] {
  return [...required, ...optional];
}

function canRestart(lambda: Lambda): boolean {
  return lambda.callsItself && lambda.rest === undefined && lambda.keys === undefined;
}

export function emitLambda(out: Emitter, lambda: Lambda): string {
  const outer = out.frame;
  lambda.compact ||= outer.lambda.compact;
  const frame = (out.frame = new Frame(lambda, lambda.compact));
  // A self tail call assigns the parameters, so the body takes copies for its closures to keep.
  for (const variable of positionalParameters(lambda)) variable.assigned ||= canRestart(lambda);
  const positional = positionalParameters(lambda).map(
    (variable) => nameVariable(out, variable).code,
  );
  const more = lambda.rest || lambda.keys ? out.newName("MORE") : undefined;
  const name = out.literal(lambda.name);
  const { parameters, check } = entryCode(name, positional, lambda.required.length, more);
  emitExitEntry(out, mangleFunctionName(lambda.label));
  if (check !== "") out.line(check);
  const scratch = out.reserve();
  if (more && lambda.rest) out.restArrays.set(lambda.rest, more);
  if (more && lambda.keys) {
    const keys = lambda.keys.map(
      ({ keyword, variable }) => [out.literal(keyword), nameVariable(out, variable).code] as const,
    );
    if (keys.length > 0) out.line(`let ${keys.map(([, variable]) => variable).join(", ")};`);
    out.line(keywordCode(name, more, keys, lambda.allowOtherKeys));
  }
  const opening = out.reserve();
  const polls = lambda.makesCalls && (out.pollsCalls || lambda.callsItself);
  if (polls && !lambda.compact) out.poll();
  emitTo(out, lambda.body, RETURN);
  if (frame.restart !== undefined) {
    opening.push(`${frame.restart}: for (;;) {`);
    out.line("}");
  }
  out.frame = outer;
  declareScratch(frame, scratch);
  return `function ${mangleFunctionName(lambda.label)}(${parameters}) {\n${joinLines(frame.lines)}\n}`;
}

/**
 * V8 compiles a function at once if a parenthesis comes straight before it. That saves a second
 * parse of what is soon called, but most of a program's compiled files never is.
 */
export function emitFunctionObject(out: Emitter, lambda: Lambda): Expression {
  const later = compilation.toFile && out.pollsCalls && out.frame.lambda.label === "";
  return computed(`(${later ? "0, " : ""}${emitLambda(out, lambda)})`);
}

function cellOf(out: Emitter, { symbol, setf }: FunctionName): string {
  return `${out.link({ kind: "symbolRecord", symbol }, "object", symbol)}.${setf ? "setfFn" : "fn"}`;
}

export function emitGlobalFunction(
  out: Emitter,
  { name, position }: NodeOf<"globalFunction">,
): Expression {
  const symbol = out.link({ kind: "symbolRecord", symbol: name.symbol }, "object", name.symbol);
  const call = out.at(position, `functionOf(${symbol}, ${name.setf})`);
  if (out.frame.compact || name.setf) return computed(call);
  return computed(`((t = ${symbol}.fn) !== emptyFunctionCell ? t : ${call})`);
}

export function emitNamedCall(out: Emitter, call: NamedCall): Expression {
  return namedCall(out, call, emitOperands(out, call.args, invitesExit(out, call)));
}

/** The arguments are names if the call `invitesExit`. */
function namedCall(out: Emitter, call: NamedCall, args: Expression[]): Expression {
  const callee = call.kind === "localCall" ? localName(out, call.target) : cellOf(out, call.name);
  const invites = invitesExit(out, call);
  if (invites) out.line(`invitation.callee = ${callee};`);
  const code = `${callee}(${args.map((arg) => out.object(arg)).join(", ")})`;
  const value = lispCall(out.at(call.position, code));
  const local = call.kind === "localCall" && call.target.lambda?.returnsExits === "always";
  return invites || local ? passingExit(out, value) : value;
}

export function emitNamedCallTo(out: Emitter, call: NamedCall, destination: Destination): void {
  const { frame } = out;
  const { lambda } = frame;
  const parameters = positionalParameters(lambda);
  const inTail = destination.kind === "return" && frame.protection === 0;
  const fits = call.args.length >= lambda.required.length && call.args.length <= parameters.length;
  if (!inTail || !fits || !canRestart(lambda) || !isSelfCall(call, lambda)) {
    return deliver(out, emitNamedCall(out, call), destination);
  }
  const args = emitNames(out, call.args);
  const steps = parameters.map((variable, index) => {
    const value = index < args.length ? out.object(args[index]) : "undefined";
    return `${emitVariable(out, variable).code} = ${value}; `;
  });
  const restart = `${steps.join("")}continue ${(frame.restart ??= out.newName("SELF"))};`;
  if (call.kind === "localCall") return out.jump(restart);
  // The function may since have been redefined or traced.
  out.line(`if (${cellOf(out, call.name)} === ${mangleFunctionName(lambda.label)}) { ${restart} }`);
  deliver(out, namedCall(out, call, args), destination);
}
