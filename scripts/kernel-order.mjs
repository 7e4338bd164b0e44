// @ts-check
/** The lint rule that keeps the order of the kernel's folders, as docs/architecture.md states it. */
import { dirname, join, relative, resolve, sep } from "node:path";

const KERNEL = join(import.meta.dirname, "..", "interpreter");

/** From the bottom up. A file is in the layer of the longest of these that begins its path. */
const LAYERS = [
  ["objects/"],
  ["runtime/"],
  ["primitives/numbers/", "primitives/characters/", "primitives/clos/"],
  ["types/"],
  ["primitives/"],
  ["reader/"],
  ["printer/", "primitives/format/"],
  ["compiler/"],
  ["primitives/control/", "primitives/evaluation/", "primitives/index.ts"],
  ["extensions/"],
  [""],
];

/** @type {(path: string) => number} */
function layerOf(path) {
  const name = relative(KERNEL, path).replaceAll(sep, "/");
  if (name === "../package.json") return 0;
  if (name.startsWith("../")) return Infinity;
  const [folder] = LAYERS.flat()
    .filter((prefix) => name.startsWith(prefix))
    .sort((one, other) => other.length - one.length);
  return LAYERS.findIndex((layer) => layer.includes(folder));
}

/** @type {import("eslint").Rule.RuleModule} */
export const kernelOrder = {
  meta: {
    type: "problem",
    messages: {
      upward:
        "{{path}} is higher in the kernel's order (docs/architecture.md). Move the code, or call it through runtime/hooks.ts.",
    },
  },
  create(context) {
    /** @type {(node: { source?: import("estree").Literal | null }) => void} */
    const check = ({ source }) => {
      const path = source?.value;
      if (!source || typeof path !== "string" || !path.startsWith(".")) return;
      if (layerOf(resolve(dirname(context.filename), path)) > layerOf(context.filename)) {
        context.report({ node: source, messageId: "upward", data: { path } });
      }
    };
    return { ImportDeclaration: check, ExportAllDeclaration: check, ExportNamedDeclaration: check };
  },
};
