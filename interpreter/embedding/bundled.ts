/**
 * Finds the product's files for the package's entry. A bundler moves that entry away from them, but
 * follows its `require` of `cleat-packed.js`, which holds them all and is otherwise never loaded.
 */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type { Distribution } from "../runtime/distribution.ts";
import { PACKED_NAME, type PackedFiles, unpacker } from "../runtime/archive.ts";
import { folderDistribution } from "./folder.ts";

function bundledDistribution(): Distribution {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { id, files }: PackedFiles = require("./cleat-packed.js");
  // An ES module has no `__filename`.
  const root = typeof __filename === "string" ? __filename : resolve(process.argv[1] ?? "main.js");
  const load = createRequire(root);
  const zlib: typeof import("node:zlib") = load("node:zlib");
  const read = (name: string): Buffer | undefined =>
    Object.hasOwn(files, name)
      ? zlib.inflateRawSync(Buffer.from(files[name], "base64"))
      : undefined;
  const file = unpacker({ id, names: Object.keys(files), read });
  return { root, packaging: "bundle", read, file, require: load };
}

let found: Distribution | undefined;

export function ownDistribution(): Distribution {
  return (found ??=
    typeof __dirname === "string" && existsSync(join(__dirname, PACKED_NAME))
      ? folderDistribution(__dirname)
      : bundledDistribution());
}
