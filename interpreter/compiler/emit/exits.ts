/** BLOCK, CATCH, UNWIND-PROTECT, and the guard against JavaScript exceptions. */
import type { NodeOf } from "../tree.ts";
import { deliver, emitIntoRegisters, emitNames, emitTo } from "./emit.ts";
import type { Emitter, ExitTarget } from "./emitter.ts";
import { type Destination, EFFECT, lispCall } from "./expression.ts";
import { emitLeaving } from "./leaving.ts";

/** Emits a `try` around `body`, whose `finally` runs `release` and then receives the exit. */
function receiving(
  out: Emitter,
  exit: ExitTarget,
  destination: Destination,
  release: string,
  body: () => void,
): void {
  out.frame.exits.push(exit);
  out.protect(body, exit.label);
  out.frame.exits.pop();
  out.braced("finally", () => {
    out.line(release);
    out.braced(`if (unwinding.target === ${exit.name})`, () => {
      deliver(out, lispCall(`finishExit(${exit.name})`), destination);
      if (destination.kind !== "return") out.line(`break ${exit.label};`);
    });
  });
}

export function emitBlock(
  out: Emitter,
  { block, body }: NodeOf<"block">,
  destination: Destination,
): void {
  const label = out.newName("BLOCK");
  const name = block.catches ? out.newName("EXIT") : "";
  const emitBody = (): void => emitTo(out, body, destination);
  const target = { label, destination, exit: name, breaks: 0 };
  out.blocks.set(block, target);
  if (!block.catches) {
    const opening = out.reserve();
    emitBody();
    if (out.retract(`break ${label};`)) target.breaks--;
    if (target.breaks === 0) return;
    opening.push(`${label}: {`);
    return out.line("}");
  }
  out.line(`const ${name} = new ExitPoint();`);
  receiving(out, { name, label }, destination, `${name}.live = false;`, emitBody);
}

export function emitReturnFrom(out: Emitter, node: NodeOf<"returnFrom">): void {
  const target = out.blocks.get(node.block);
  if (target === undefined) throw new Error("RETURN-FROM is outside its block");
  if (node.throws) {
    const first = emitIntoRegisters(out, node.value).code;
    const exit = `blockExit(${target.exit}, ${out.literal(node.block.name)}, ${first})`;
    return emitLeaving(out, out.at(node.position, exit));
  }
  emitTo(out, node.value, target.destination);
  if (out.frame.ended) return;
  target.breaks++;
  out.jump(`break ${target.label};`);
}

export function emitCatch(out: Emitter, node: NodeOf<"catch">, destination: Destination): void {
  const tag = out.object(emitNames(out, [node.tag])[0]);
  const exit = { name: out.newName("EXIT"), label: out.newName("CATCH") };
  out.line(`const ${exit.name} = enterCatch(${tag});`);
  const release = `unwinding.innermostCatch = ${exit.name}.outerCatch;`;
  receiving(out, exit, destination, release, () => {
    out.frame.catches++;
    emitTo(out, node.body, destination);
    out.frame.catches--;
  });
}

export function emitThrow(out: Emitter, node: NodeOf<"throw">): void {
  const tag = out.object(out.hold(emitNames(out, [node.tag])[0]));
  const first = emitIntoRegisters(out, node.value).code;
  emitLeaving(out, out.at(node.position, `catchExit(${tag}, ${first})`));
}

export function emitUnwindProtect(
  out: Emitter,
  node: NodeOf<"unwindProtect">,
  destination: Destination,
): void {
  out.protect(() => emitTo(out, node.body, destination));
  out.frame.protection++;
  out.braced("finally", () => {
    // A cleanup that leaves abandons the exit under way, which is therefore set aside meanwhile.
    const [target, values] = [out.newName("TARGET"), out.newName("VALUES")];
    out.line(`const ${target} = unwinding.target; unwinding.target = undefined;`);
    out.line(`const ${values} = registers.count === 1 ? undefined : saveValues();`);
    emitTo(out, node.cleanup, EFFECT);
    out.line(`restoreValues(${values}); unwinding.target = ${target};`);
  });
  out.frame.protection--;
}

export function emitGuard(out: Emitter, node: NodeOf<"guard">, destination: Destination): void {
  const exit = out.frame.exits.at(-1);
  out.protect(() => emitTo(out, node.body, destination));
  out.braced("catch (thrown)", () => {
    // Breaking to the exit point runs its `finally` as a throw would, at a fraction of the cost.
    if (exit) out.line(`if (thrown === ${exit.name}) break ${exit.label};`);
    out.line("if (thrown instanceof Unwind) throw thrown;");
    out.line("signalHostException(thrown);");
  });
}
