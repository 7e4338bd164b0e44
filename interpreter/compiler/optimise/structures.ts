/** Making structures and reaching their slots, where the structure's name is constant. */
import { StructureLayout } from "../../objects/instance.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { emitOperands } from "../emit/emit.ts";
import { choice, computed, type Representation } from "../emit/expression.ts";
import { structureConstructor, structureTest } from "../emit/type-tests.ts";
import { type Node, typeOf } from "../tree.ts";
import { knownFixnum, ofBits, STRUCTURE } from "../lattice.ts";
import { defineOpenCoder, defineSetfOpenCoder, operandsOf } from "./coder.ts";

function namedLayout(name: Node): StructureLayout | undefined {
  if (name.kind !== "constant" || !(name.value instanceof LispSymbol)) return undefined;
  const layout = definitionOf(name.value, "STRUCTURE");
  return layout instanceof StructureLayout ? layout : undefined;
}

/** "Mostly", since a slot that was given no value holds NIL. */
function slotRepresentation({ slotFormats }: StructureLayout, index: number): Representation {
  const format = slotFormats[index];
  return format === undefined ? "object" : `mostly ${format}`;
}

defineOpenCoder("make-structure", {
  always: true,
  type: (_, { args }) => ({ ...ofBits(STRUCTURE), structure: namedLayout(args[0]) }),
  emit: (out, { args: [name, ...slots] }) => {
    const layout = namedLayout(name);
    if (layout?.slotNames.length !== slots.length) return undefined;
    const values = emitOperands(out, slots).map((value, index) =>
      out.convert(value, slotRepresentation(layout, index)),
    );
    return computed(`new ${structureConstructor(out, layout)}(${values.join(", ")})`);
  },
});

for (const define of [defineOpenCoder, defineSetfOpenCoder]) {
  const writes = define === defineSetfOpenCoder;
  define("structure-ref", {
    type: ([value]) => (writes ? value : undefined),
    emit: (out, call) => {
      const [name, position] = call.args.slice(-2);
      const [layout, index] = [namedLayout(name), knownFixnum(typeOf(position))];
      if (layout === undefined || index === undefined || index >= layout.slotNames.length)
        return undefined;
      const { args, slow } = operandsOf(out, call);
      const object = args[writes ? 1 : 0];
      const slot = `${object}.s${index}`;
      const test = structureTest(out, layout, `${object}`, object.type, true);
      const representation = slotRepresentation(layout, index);
      const code = writes ? `(${slot} = ${out.convert(args[0].value, representation)})` : slot;
      return computed(
        choice(test, code, () => out.convert(computed(slow()), representation)),
        representation,
      );
    },
  });
}
