/** BLOCK, CATCH, UNWIND-PROTECT, and the guard against JavaScript exceptions. */
import type { NodeOf } from "../tree.ts";
import { deliver, emitIntoRegisters, emitNames, emitTo } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import { type Destination, EFFECT, lispCall } from "./expression.ts";

/** Emits a `try` around `body`, whose `finally` runs `release` and then receives the exit. */
function receiving(
  out: Emitter,
  exit: { name: string; label: string },
  destination: Destination,
  release: string,
  body: () => void,
): void {
  const { frame } = out;
  const outer = frame.exit;
  frame.exit = exit;
  out.protect(body, exit.label);
  frame.exit = outer;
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
  out.blocks.set(block, { label, destination, exit: name });
  if (!block.catches) return out.braced(`${label}:`, emitBody);
  out.line(`const ${name} = new ExitPoint();`);
  receiving(out, { name, label }, destination, `${name}.live = false;`, emitBody);
}

export function emitReturnFrom(out: Emitter, node: NodeOf<"returnFrom">): void {
  const target = out.blocks.get(node.block);
  if (target === undefined) throw new Error("RETURN-FROM is outside its block");
  if (node.throws) {
    const first = emitIntoRegisters(out, node.value).code;
    const exit = `blockExit(${target.exit}, ${out.literal(node.block.name)}, ${first})`;
    return out.line(`throw ${out.at(node.position, exit)};`);
  }
  emitTo(out, node.value, target.destination);
  if (target.destination.kind !== "return") out.line(`break ${target.label};`);
}

export function emitCatch(out: Emitter, node: NodeOf<"catch">, destination: Destination): void {
  const tag = out.object(emitNames(out, [node.tag])[0]);
  const exit = { name: out.newName("EXIT"), label: out.newName("CATCH") };
  out.line(`const ${exit.name} = enterCatch(${tag});`);
  const release = `unwinding.innermostCatch = ${exit.name}.outerCatch;`;
  receiving(out, exit, destination, release, () => emitTo(out, node.body, destination));
}

export function emitThrow(out: Emitter, node: NodeOf<"throw">): void {
  const tag = out.object(out.hold(emitNames(out, [node.tag])[0]));
  const first = emitIntoRegisters(out, node.value).code;
  out.line(`throw ${out.at(node.position, `catchExit(${tag}, ${first})`)};`);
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
  const { exit } = out.frame;
  out.protect(() => emitTo(out, node.body, destination));
  out.braced("catch (thrown)", () => {
    // Breaking to the exit point runs its `finally` as a throw would, at a fraction of the cost.
    if (exit) out.line(`if (thrown === ${exit.name}) break ${exit.label};`);
    out.line("if (thrown instanceof Unwind) throw thrown;");
    out.line("signalHostException(thrown);");
  });
}
