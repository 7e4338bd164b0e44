/** Sends an exit on its way by the cheapest means: see `analyse/returned-exits.ts`. */
import type { NodeOf } from "../tree.ts";
import type { Emitter } from "./emitter.ts";
import { computed, type Expression } from "./expression.ts";

/** Emits the first statements of a function, whose JavaScript name is `self`. */
export function emitExitEntry(out: Emitter, self: string): void {
  const { frame } = out;
  if (frame.lambda.returnsExits === "always") frame.mayReturnExit = "true";
  if (frame.lambda.returnsExits !== "when invited") return;
  frame.mayReturnExit = out.newName("INVITED");
  out.line(`const ${frame.mayReturnExit} = invitation.callee === ${self};`);
  out.line("invitation.callee = undefined;");
}

/** Whether an exit that the callee returned could go on from here without being thrown. */
export function invitesExit({ frame }: Emitter, call: NodeOf<"localCall" | "globalCall">): boolean {
  if (call.kind === "localCall" && call.target.lambda?.returnsExits !== "when invited")
    return false;
  return frame.catches > 0 || frame.mayReturnExit !== "false";
}

/** `exit` is the code of an exit point whose exit has begun. */
export function emitLeaving(out: Emitter, exit: string): void {
  const { exits, mayReturnExit } = out.frame;
  if (exits.length === 0 && mayReturnExit === "false") return out.jump(`throw ${exit};`);
  const name = /^[\w$]+$/.test(exit) ? exit : out.hold(computed(exit)).code;
  for (const target of exits) out.line(`if (${name} === ${target.name}) break ${target.label};`);
  const returning = `registers.count = 1; return ${name};`;
  if (mayReturnExit === "true") return out.jump(returning);
  if (mayReturnExit !== "false") out.line(`if (${mayReturnExit}) { ${returning} }`);
  out.jump(`throw ${name};`);
}

/** The result of a call that may give an exit instead. */
export function passingExit(out: Emitter, call: Expression): Expression {
  const result = out.hold(call);
  out.braced(`if (${result.code} instanceof ExitPoint)`, () => emitLeaving(out, result.code));
  return { ...result, setsRegisters: call.setsRegisters };
}
