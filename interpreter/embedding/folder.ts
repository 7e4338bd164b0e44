/** The product as npm installs it. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Distribution } from "../runtime/distribution.ts";

export function folderDistribution(root: string): Distribution {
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
    require: createRequire(join(root, "index.js")),
  };
}
