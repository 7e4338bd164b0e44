/** The product as npm installs it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Distribution } from "../runtime/distribution.ts";
import { nodeModule } from "../runtime/node-modules.ts";

/** A caller that stands in the folder gives its own `require`, as making one slows the start. */
export function folderDistribution(
  root: string,
  load = nodeModule("node:module").createRequire(join(root, "index.js")),
): Distribution {
  return {
    root,
    packaging: "folder",
    read(name) {
      try {
        return readFileSync(join(root, name));
      } catch (thrown) {
        if (Object(thrown).code === "ENOENT") return undefined;
        throw thrown;
      }
    },
    file: (name) => join(root, name),
    require: load,
  };
}
